$version equistim ${version} $end
$comment trace ${trace.number} of seed ${seed} $end
$timescale 1ns $end
$scope module ${design.id} $end
<#list declarations as line>
$var ${line.kind} ${line.width} ${line.code} ${line.name} $end
</#list>
$upscope $end
$enddefinitions $end
<@changes/>
