# shellcheck shell=bash
# Completion for equistim. To use it: source completion/equistim.bash

_equistim() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} choices head=
  case $before in
  --engine) choices='auto explicit layers squaring subsets search' ;;
  --bus) choices='valid-ready axi-stream axi4-lite apb ahb-lite wishbone' ;;
  --goals) choices='cover state arc arm assert' ;;
  --driver) choices='apb valid-ready axi4-lite wishbone' ;;
  --uvm-moment) choices='edge inactive' ;;
  --recover) choices='auto sat' ;;
  --reduce | --design-assumptions | --uvm-responses) choices='on off' ;;
  --emit)
    choices='vcd sv uvm handover cocotb csv aiw vectors report transactions none'
    [[ $word != *,* ]] || head=${word%,*}, word=${word##*,}
    ;;
  *)
    if [[ $word == -* ]]; then
      choices=$("${COMP_WORDS[0]}" --help 2>/dev/null | sed -n 's/^  \(-[-A-Za-z]*\).*/\1/p')
    elif ((COMP_CWORD == 1)); then
      choices='sample close count inspect'
    else
      return 0 # the shell completes file names
    fi
    ;;
  esac
  mapfile -t COMPREPLY < <(compgen -P "$head" -W "$choices" -- "$word")
}

complete -o default -F _equistim equistim
