<#-- Rendered once for each trace, all into the one file. -->
<#if trace.first>
trace,cycle<#list design.inputs + design.registers as signal>,${signal.cell}</#list>
</#if>
<@rows/>
