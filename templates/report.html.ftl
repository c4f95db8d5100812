<#ftl output_format="HTML">
<#import "page.html.ftl" as page>
<#macro bar kind share text><div class="bar"><i class="${kind}" style="width:${(0.8 * share)?string("0.#")}%"></i>${text}</div></#macro>
<#macro heat map kind>
<svg class="heat ${kind}" viewBox="0 0 ${map.times} ${map["values"]}" preserveAspectRatio="none" shape-rendering="crispEdges"><#list map[kind] as shade><path opacity="${shade.opacity}" d="${shade.path}"/></#list></svg>
</#macro>
<#assign title = design.name?truncate_c(100)>
<!DOCTYPE html>
<html lang="en">
<head>
<@page.head title/>
</head>
<body>
<h1>${title}</h1>
<#if report.exact>
<p>${report.weighted?then("The legal traces weigh", "There are")} <b id="count">${report.count}</b> ${report.weighted?then("in all, at", "legal traces of")} ${cycles} cycles.
equistim ${version} drew ${traces} with seed ${seed}, ${report.weighted?then("each in proportion to its weight", "each as likely as any other")}.</p>
<#else>
<p>equistim ${version} found ${traces} legal traces of ${cycles} cycles by a search, with seed ${seed}. They are <b>not uniform</b>, and were not counted.</p>
</#if>

<h2>What was asked</h2>
<table class="facts">
<#list report.summary as line><tr><th>${line[0]}</th><td>${line[1]}</td></tr>
</#list>
<#list report.constraints><tr><th>constraints</th><td><#items as text><code>${text}</code><#sep><br></#items></td></tr></#list>
</table>

<h2><span class="uniform">equistim</span> beside <span class="random">plain random inputs</span></h2>
<p class="note">${report.runs} runs of ${cycles} cycles each. Plain random picks inputs that the assumptions allow, one cycle at a time.</p>
<table id="measures">
<#list report.measures as measure>
<tr><td style="width:52%">Runs that ${measure.name}</td><td style="width:28%"><#list ["uniform", "random"] as kind><@bar kind measure[kind] measure[kind]?string("0.#") + "%"/></#list></td><td class="note">${measure.verdict}</td></tr>
</#list>
</table>
<div class="pair">
<#list report.curves as curve>
<div>
<h3>${curve.name?cap_first}: <span class="uniform">${curve.uniform}</span> and <span class="random">${curve.random}</span> <span class="note">(${curve.verdict})</span></h3>
<svg class="curve" viewBox="0 0 100 100" preserveAspectRatio="none"><path class="random" d="${curve.random_path}"/><path class="uniform" d="${curve.uniform_path}"/></svg>
<div class="axis"><span>0</span><span>cycles simulated</span><span>${report.runs * (cycles + 1)}</span></div>
</div>
</#list>
</div>

<#list report.buses>
<h2>Transfers</h2>
<table id="buses">
<tr><th>bus</th><th>kind</th><th>completed in an average trace</th><th>cycles that one takes</th></tr>
<#items as bus>
<#list bus.kinds as kind>
<tr><td><code>${bus.name}</code></td><td>${kind.name}</td><td>${kind.per_trace?string("0.##")}</td><td>${kind.shortest}<#if kind.longest gt kind.shortest> to ${kind.longest}</#if></td></tr>
<#else>
<tr><td><code>${bus.name}</code></td><td>none</td><td>0</td><td></td></tr>
</#list>
</#items>
</table>
</#list>

<#list report.free_bits>
<h2>Free bits by signal</h2>
<p class="note">How many bits of a trace the inputs can choose in an average cycle, estimated from a few traces. Uniform draws favour whatever loads the most.</p>
<table id="free-bits">
<#items as signal>
<tr><td style="width:52%"><code>${signal.name}</code></td><td><@bar "uniform" signal.share signal.bits?string("0.##")/></td></tr>
</#items>
</table>
</#list>

<#list report.heat_maps>
<h2>Values over time</h2>
<p class="note">Cycles 0 to ${cycles} run from left to right. Darker is more often; blank is never.</p>
<table>
<tr><th></th><th></th><th class="uniform">equistim</th><th class="random">plain random</th></tr>
<#items as map>
<tr><td><code>${map.name}</code></td><td class="scale">${map.highest}<br>${map.lowest}</td><td style="width:38%"><@heat map "uniform"/></td><td style="width:38%"><@heat map "random"/></td></tr>
</#items>
</table>
</#list>

<#list report.frequencies>
<h2>How often each trace came up</h2>
<table id="frequencies">
<tr><th>states</th><th>exact</th><th class="uniform">equistim</th><th class="random">plain random</th></tr>
<#items as trace>
<tr><td><code>${trace.states}</code></td><td>${trace.exact?string("0.0000")}</td><#list ["uniform", "random"] as kind><td style="width:25%"><@bar kind 100 * trace[kind] trace[kind]?string("0.0000")/></td></#list></tr>
</#items>
</table>
</#list>

<h2>The first traces</h2>
<#list report.waves as wave>
<#assign step = [(880 / wave.cycles)?floor, 60]?min>
<h3>Trace ${wave.number}<#if wave.cycles lte cycles> <span class="note">(cycles 0 to ${wave.cycles - 1})</span></#if></h3>
<@page.waveform wave step/>
<#list wave.transfers>
<table class="transfers">
<tr><th>bus</th><th>start</th><th>end</th><th>kind</th><#list report.transfer_fields as field><th>${field}</th></#list></tr>
<#items as transfer>
<tr><td>${transfer.bus}</td><td>${transfer.start}</td><td>${transfer.end}</td><td>${transfer.kind}</td><#list transfer.fields as value><td>${value}</td></#list></tr>
</#items>
</table>
<#if wave.more_transfers gt 0><p class="note">and ${wave.more_transfers} more, which --emit transactions lists</p></#if>
</#list>
</#list>
</body>
</html>
