<#assign p = uvm.prefix>
// Written by equistim ${version}: sequences for ${traces} trace(s) of ${cycles} cycle(s), seed ${seed}.
`timescale 1ns / 1ps

<#assign packaged = !uvm.takes_over || !uvm.agents?has_content || uvm.packages?has_content || uvm.item?contains("::")>
<#if packaged>
package ${p}_pkg;
<#else>
// With no --uvm-package the item is in no package, so these are in none: compile them after it, in its unit.
</#if>
  import uvm_pkg::*;
<#list uvm.packages as name>
  import ${name}::*;
</#list>
  `include "uvm_macros.svh"

  typedef ${p}_core_pkg::row_t ${p}_row_t;

<#if uvm.stand_alone>
  `include "${p}_item.svh"
</#if>
  `include "${p}_uvm_follower.svh"
  `include "${p}_base_seq.svh"
  `include "${p}_trace_seq.svh"
  `include "${p}_all_seq.svh"
  `include "${p}_live_seq.svh"
<#if uvm.stand_alone>
  `include "${p}_driver.svh"
  `include "${p}_monitor.svh"
  `include "${p}_test.svh"
</#if>
<#if packaged>
endpackage
</#if>
