// Written by equistim ${version}. Compile it after the packages that it imports, beside the design.
${uvm.include}
<#list uvm.sources as file>
${file}
</#list>
