// Runs tb.sv on each trace of a vector file, and writes the coverage of them all.
//
//   replay VECTORS COVERAGE
//
// Each trace gets a forked process, so that it starts from power-up as equistim's model does.
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <fstream>
#include <iterator>
#include <string>

#include "Vequistim_tb.h"
#include "Vequistim_tb__Syms.h"
#include "verilated.h"
#include "verilated_cov.h"

// The testbench prints its own verdict, and each trace's would bury a failure.
static bool play(VerilatedContext& context, Vequistim_tb& bench) {
  if (!std::freopen("last.log", "w", stdout)) return false;
  while (true) {
    bench.eval();
    if (context.gotFinish() || !bench.eventsPending()) break;
    context.time(bench.nextTimeSlot());
  }
  bench.final();
  return context.gotFinish() && !context.gotError();
}

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  VerilatedContext context;
  context.threads(1);
  context.commandArgs(1, argv);
  context.coveragep()->forcePerInstance(true);
  Vequistim_tb bench{&context};
  auto& counters = bench.rootp->vlSymsp->__Vcoverage;
  void* shared = mmap(nullptr, std::size(counters), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (shared == MAP_FAILED) return 2;
  bool* counted = static_cast<bool*>(shared);

  std::ifstream all{argv[1]};
  std::string name, line;
  long format, width, cycles, traces, masked;
  if (!(all >> name >> format >> width >> cycles >> traces >> masked >> std::ws)) return 2;
  for (long trace = 0; trace < traces; trace++) {
    // Some file systems flush a file that is written over.
    unlink("vectors.txt");
    unlink("last.log");
    std::ofstream one{"vectors.txt"};
    one << name << ' ' << format << ' ' << width << ' ' << cycles << " 1 " << masked << '\n';
    for (long row = 0; row <= cycles + 1 && std::getline(all, line); row++) one << line << '\n';
    one.close();
    pid_t child = fork();
    if (child == 0) {
      bool passed = play(context, bench);
      for (size_t i = 0; i < std::size(counters); i++) counted[i] |= counters[i] != 0;
      _exit(passed ? 0 : 1);
    }
    int status = 1;
    if (child < 0 || waitpid(child, &status, 0) < 0 || status != 0) {
      std::ifstream log{"last.log"};
      while (std::getline(log, line)) std::puts(line.c_str());
      std::printf("%%Error: trace %ld does not replay\n", trace);
      return 1;
    }
  }
  for (size_t i = 0; i < std::size(counters); i++) counters[i] = counted[i];
  context.coveragep()->write(argv[2]);
}
