<#ftl output_format="HTML">
<#macro bar kind share text><div class="bar"><i class="${kind}" style="width:${(0.8 * share)?string("0.#")}%"></i>${text}</div></#macro>
<#macro heat map kind>
<svg class="heat ${kind}" viewBox="0 0 ${map.times} ${map["values"]}" preserveAspectRatio="none" shape-rendering="crispEdges"><#list map[kind] as shade><path opacity="${shade.opacity}" d="${shade.path}"/></#list></svg>
</#macro>
<#assign title = design.name?truncate_c(100)>
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}: equistim report</title>
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; max-width: 1060px; margin: 24px auto; padding: 0 20px }
h1 { font-size: 26px; margin: 0 }
h2 { font-size: 18px; margin: 26px 0 6px; border-bottom: 1px solid #d9dee5 }
h3 { font-size: 15px; margin: 10px 0 4px }
p { margin: 4px 0 8px }
table { border-collapse: collapse; width: 100% }
th, td { text-align: left; padding: 2px 12px 2px 0; overflow-wrap: anywhere }
th, .note { color: #5a6575; font-weight: normal }
.facts th { width: 100px; vertical-align: top }
code { font-size: 13px }
.uniform { color: #0b6fb8; fill: #0b6fb8 }
.random { color: #c25a0a; fill: #c25a0a }
.bar { white-space: nowrap; font-size: 13px; line-height: 16px }
.bar i { display: inline-block; height: 10px; margin-right: 6px; background: currentColor }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 28px }
.curve, .heat { width: 100%; display: block; background: #f4f6f9 }
.curve { height: 130px; overflow: visible }
.curve path { fill: none; stroke: currentColor; stroke-width: 2; vector-effect: non-scaling-stroke }
.heat { height: 56px }
.axis { display: flex; justify-content: space-between; font-size: 12px; color: #5a6575 }
.scale { font-size: 12px; color: #5a6575; text-align: right; line-height: 28px; white-space: nowrap }
.transfers { font: 13px/1.3 monospace; margin-top: 8px }
.waves { overflow-x: auto }
.waves text { font: 11px monospace }
.waves path, .waves rect { fill: none; stroke: #1c2430 }
.waves .unknown { fill: #e6e9ee; stroke: #9aa3b0 }
</style>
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
<div class="waves"><svg width="${176 + step * wave.cycles}" height="${20 * wave.signals?size + 18}">
<#list 0..<wave.cycles as cycle><#if cycle % 4 == 0><text x="${172 + step * cycle}" y="11" fill="#5a6575">${cycle}</text></#if></#list>
<#list wave.signals as signal>
<#assign y = 20 * signal?index + 18>
<text x="164" y="${y + 11}" text-anchor="end">${signal.name?truncate_c(24, "…")}</text>
<#list signal.stretches as stretch>
<#assign x = 170 + step * stretch.from, width = step * stretch.length>
<#if signal.is_bit && stretch.text != "x">
<path d="M${x} ${stretch?is_first?then(y + (stretch.text == "1")?then(0, 14), y + (stretch.text == "1")?then(14, 0))}V${y + (stretch.text == "1")?then(0, 14)}h${width}"/>
<#else>
<g><title>${stretch.text}</title><rect<#if stretch.text == "x"> class="unknown"</#if> x="${x}" y="${y}" width="${width}" height="14" rx="3"/><#if 6.6 * stretch.text?length lt width - 2><text x="${x + 3}" y="${y + 11}">${stretch.text}</text></#if></g>
</#if>
</#list>
</#list>
</svg></div>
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
