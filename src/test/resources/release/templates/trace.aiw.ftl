<#-- The format demands a property, so a trace that reaches none names b0. -->
1
<#list properties as number>b${number}<#else>b0</#list>
${latches}
<@vectors/>
.
