$version equistim ${version} $end
$comment trace ${trace.number} of seed ${seed} $end
$timescale 1ns $end
$scope module ${design.id} $end
<#list declarations as line>
<#if line.kind == "scope">
$scope module ${line.name} $end
<#elseif line.kind == "upscope">
$upscope $end
<#else>
$var ${line.kind} ${line.width} ${line.code} ${line.name} $end
</#if>
</#list>
$upscope $end
$enddefinitions $end
<@changes/>
