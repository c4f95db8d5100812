<#ftl output_format="HTML">
<#import "page.html.ftl" as page>
<#assign title = design.name?truncate_c(100)>
<#function standing goal>
<#if goal.kind == "assert" && goal.status != "open"><#return (goal.status == "hit")?then("broken", "proved")></#if>
<#return goal.status>
</#function>
<#function target meeting>
<#return meeting.is_drawn?then("#t${meeting.trace}c${[meeting.cycle, 0]?max}", coverage.has_dumps?then("trace_${meeting.trace}.vcd", ""))>
</#function>
<#macro link meeting><#if target(meeting) == ""><#nested><#else><a href="${target(meeting)}"><#nested></a></#if></#macro>
<!DOCTYPE html>
<html lang="en">
<head>
<@page.head title>
.tag { border-radius: 3px; padding: 0 5px; margin-right: 3px; font: 12px/17px system-ui, sans-serif; white-space: nowrap; display: inline-block }
.seen { background: #e6e9ee } .hit { background: #c4ebcd } .open { background: #ffe08a }
.unreachable, .proved { background: #cfe3f7 } .broken { background: #ffbdb8 }
.goals td { font-size: 13px; border-top: 1px solid #eef1f5 }
.goals a { white-space: nowrap; margin-right: 8px }
.source td { font: 12px/18px monospace; padding: 0 10px 0 0; white-space: pre-wrap; vertical-align: top }
.source td:first-child { color: #8792a2; text-align: right; width: 44px }
.source td:nth-child(2) { width: 190px }
.source a { color: inherit; text-decoration: none }
.source tr:has(:target) { background: #fff6d9 }
.source .tag { scroll-margin: 120px }
summary { cursor: pointer; margin: 6px 0 }
</@page.head>
</head>
<body>
<h1>${title}</h1>
<table class="facts">
<#list coverage.summary as line><tr><th>${line[0]}</th><td>${line[1]}</td></tr>
</#list>
</table>

<#if traces gt 0>
<h2>Holes met: <span class="uniform">${coverage.curve.ours} by equistim</span>, <span class="random">${coverage.curve.random} by plain random inputs</span>, of ${coverage.curve.holes}</h2>
<p class="note">${traces} runs of ${cycles} cycles each. Plain random picks inputs that the assumptions allow, one cycle at a time.</p>
<svg class="curve" viewBox="0 0 100 100" preserveAspectRatio="none"><path class="random" d="${coverage.curve.random_path}"/><path class="uniform" d="${coverage.curve.ours_path}"/></svg>
<div class="axis"><span>0</span><span>cycles simulated</span><span>${traces * (cycles + 1)}</span></div>
</#if>

<h2>Goals</h2>
<#list ["broken", "open", "unreachable", "proved", "hit", "seen"] as status>
<#assign listed = coverage.goals?filter(goal -> standing(goal) == status)>
<#list listed>
<details<#if listed?size lte 25 || status == "broken"> open</#if>><summary><span class="tag ${status}">${status}</span> ${listed?size}</summary>
<table class="goals">
<#items as goal>
<tr><td style="width:36%"><code>${goal.name}</code></td><td style="width:6%">${goal.kind}</td><td style="width:20%"><a href="#g${goal.number}" title="${goal.source}">${goal.source?keep_after_last("/")?has_content?then(goal.source?keep_after_last("/"), goal.source)}</a></td><td><#if goal.status == "unreachable">${goal.for_ever?then("for ever", "within ${cycles} cycles")}</#if><#list goal.meetings as meeting><@link meeting>trace ${meeting.trace} <#if meeting.cycle lt 0>before cycle 0<#else>at ${meeting.cycle}</#if></@link> </#list></td></tr>
</#items>
</table>
</details>
</#list>
</#list>

<#list coverage.files as file>
<h2>${file.name}</h2>
<table class="source">
<#list file.lines as line>
<tr><td>${line?counter}</td><td><#list line.goals as number><#assign goal = coverage.goals[number]><span id="g${number}" class="tag ${standing(goal)}" title="${goal.name}"><#if goal.meetings?has_content><@link goal.meetings[0]>${standing(goal)}</@link><#else>${standing(goal)}</#if></span></#list></td><td>${line.text}</td></tr>
</#list>
</table>
</#list>

<#list coverage.waves>
<h2>Traces</h2>
<#items as wave>
<h3>Trace ${wave.number}<#if coverage.has_dumps> <a class="note" href="trace_${wave.number}.vcd">VCD</a></#if><#if wave.cycles lte cycles> <span class="note">(cycles 0 to ${wave.cycles - 1})</span></#if></h3>
<#assign step = [[(880 / wave.cycles)?floor, 60]?min, 24]?max>
<@page.waveform wave step/>
</#items>
</#list>
</body>
</html>
