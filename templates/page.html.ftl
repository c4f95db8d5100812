<#ftl output_format="HTML">
<#-- What the two reports share. -->
<#macro head title>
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
.waves .mark { stroke: none; scroll-margin: 40px 300px }
.waves .mark:target { fill: #ffe08a }
<#nested>
</style>
</#macro>

<#macro waveform wave step>
<div class="waves"><svg width="${176 + step * wave.cycles}" height="${20 * wave.signals?size + 18}">
<#list wave.marks![] as cycle><rect class="mark" id="t${wave.number}c${cycle}" x="${170 + step * cycle}" width="${step}" height="100%"/></#list>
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
</#macro>
