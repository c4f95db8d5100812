<#-- What several files say alike. -->
<#assign no_probe = "Compile ${uvm.prefix}_probe.sv with the design, and check +equistim_instance. Questa skips a bind that is in no module: give vlog -mfcu -cuname <name> and name that unit as a further top, or give +define+EQUISTIM_BIND_MODULE and name ${uvm.prefix}_bind as one">
