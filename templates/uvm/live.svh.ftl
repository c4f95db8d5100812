<#import "advice.ftl" as advice>
<#assign p = uvm.prefix>
<#assign unseen = (uvm.probe.inputs + uvm.probe.registers)?filter(signal -> uvm.probe.is_inner && signal.source == "")>
// Asks equistim for one trace from the state that the design is in. It takes no simulation time.
class ${p}_live;
  // More options, as a shell would read them; such as "--cover 'empty'".
  string more_arguments = "";

  // After plan(): there is a trace; or equistim could not run; or neither, and no legal trace exists.
  bit found = 1'b0;
  bit failed = 1'b0;
  string message = "";

  function string probe_problem();
    if (probes == 0) return {"hand-over needs the probe, and there is none. ", "${advice.no_probe}"};
    return $sformatf("the design has %0d watched instances, and hand-over needs one; give +equistim_instance=<path>", probes);
  endfunction

  // With a delay of 1, the inputs that are on the pins now get an edge before the trace does. With -1,
  // an edge has only just passed, and the state follows from what that saw.
  function void plan(int delay, ${p}_follower follower);
    string launcher = ${uvm.launcher};
    string folder;
    int status;
    int unsigned seed = $urandom;
    void'($value$plusargs("equistim_bin=%s", launcher));
    found = 1'b0;
    failed = 1'b1;
<#if design.clocks?size gt 1>
    message = "live hand-over needs a design with one clock; play a stored trace instead";
    if (failed) return;
</#if>
    folder = claim_folder();
    message = "cannot make a folder in the working directory";
    if (folder == "") return;

    write_state({folder, "/state"}, delay);
    // Simulators differ in what $system returns, so the status comes back in a file.
    status = $system({"export EQUISTIM_CALLER=${r"${EQUISTIM_CALLER-$PPID}"}; ",
                      launcher, " ", arguments(), " ", more_arguments, $sformatf(" --seed %0d", seed),
                      " --emit vectors --threads 1 --state ", folder, "/state --out ", folder, "/out >/dev/null 2>",
                      folder, "/log; echo $? >", folder, "/status"});
    message = read_text({folder, "/status"});
    status = message == "" ? -1 : message.atoi();
    message = read_text({folder, "/log"});
    failed = status != 0 && status != 1;
    if (status == 0) load({folder, "/out"}, follower);
    status = $system({"rm -rf ", folder});
  endfunction

  // Reads whatever else is needed of the output folder, before that is removed.
  protected virtual function void load_more(string folder, ${p}_follower follower);
  endfunction

  local function string arguments();
    string text = "";
<#list uvm.arguments as piece>
    text = {text, ${piece}};
</#list>
    return text;
  endfunction

  // Only one of the simulations that share a working directory can make a given folder.
  local function string claim_folder();
    for (int n = 0; n < 1000; n++) begin
      string folder = $sformatf(".equistim-live-%0d", n);
      if ($system({"mkdir ", folder, " 2>/dev/null"}) == 0) return folder;
    end
    return "";
  endfunction

  local function void write_state(string path, int delay);
    int file;
    file = $fopen(path, "w");
    $fwrite(file, "equistim-state 1 %0d\n", WIDTH);
    for (int i = 0; i < history.size(); i++) write_row(file, "edge", history[i]);
    if (delay == 0) write_row(file, "now", present);
    else if (delay > 0) write_row(file, "edge", present);
    $fclose(file);
  endfunction

  local function void write_row(int file, string kind, row_t row);
    $fwrite(file, "%s", kind);
<#if unseen?has_content>
    // What the probe cannot see is x, also in a simulator that has none.
    $fwrite(file, " ");
    for (int i = 256 * CHUNKS - 1; i >= 0; i--) begin
      if (<#list unseen as signal>(i >= ${signal.offset} && i < ${signal.offset + signal.width})<#sep>
          || </#list>) $fwrite(file, "x");
      else $fwrite(file, "%b", row[i]);
    end
<#else>
    for (int i = CHUNKS - 1; i >= 0; i--) $fwrite(file, " %b", row[256*i+:256]);
</#if>
    $fwrite(file, "\n");
  endfunction

  local function string read_text(string path);
    string text = "";
    string line;
    int file;
    file = $fopen(path, "r");
    if (file == 0) return "";
    while ($fgets(line, file) > 0) text = {text, line};
    $fclose(file);
    return text;
  endfunction

  local function bit is_searched(string folder);
    return $system({"grep -q '\"uniform\": *false' ", folder, "/manifest.json"}) == 0;
  endfunction

  local function void load(string folder, ${p}_follower follower);
    ${p}_vectors file = new();
    file.open_traces(folder);
    follower.trace = file.next_trace();
    follower.load(file);
    file.close();
    load_more(folder, follower);
    found = file.problem == "";
    failed = !found;
    if (failed) message = file.problem;
    else if (is_searched(folder)) $display("equistim: this trace comes from a search, and is not uniform");
  endfunction
endclass
