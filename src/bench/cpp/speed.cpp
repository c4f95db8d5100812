// Prints the nanoseconds of processor time that a Verilated design takes for a cycle of random
// inputs. ports.h, which is written for each design, defines INPUTS, CLOCKS and RESETS.
#include <cstdint>
#include <cstdio>
#include <ctime>

#include "Vtop.h"
#include "ports.h"

static uint64_t next_random() {
  static uint64_t state = 1;
  state ^= state << 13;
  state ^= state >> 7;
  return state ^= state << 17;
}

template <class Word>
static void fill(Word& port, int width) {
  port = next_random() >> (64 - width);
}

template <size_t WORDS>
static void fill(VlWide<WORDS>& port, int width) {
  for (size_t i = 0; i < WORDS; i++) fill(port[i], i + 1 < WORDS ? 32 : width - 32 * i);
}

template <class Element, size_t SIZE>
static void fill(Element (&port)[SIZE], int width) {
  for (Element& element : port) fill(element, width);
}

template <class Element, size_t SIZE>
static void fill(VlUnpacked<Element, SIZE>& port, int width) {
  for (size_t i = 0; i < SIZE; i++) fill(port[i], width);
}

static void run(Vtop& top, int cycles, bool in_reset) {
  for (int cycle = 0; cycle < cycles; cycle++) {
    INPUTS RESETS(in_reset) CLOCKS(0) top.eval();
    CLOCKS(1) top.eval();
  }
}

int main() {
  VerilatedContext context;
  context.fatalOnError(false);
  Vtop top(&context);
  run(top, 4, true);
  const int slice = 100000;
  double best = 1e18;
  for (int round = 0; round < 5; round++) {
    std::clock_t start = std::clock();
    run(top, slice, false);
    double nanos = 1e9 * (std::clock() - start) / CLOCKS_PER_SEC / slice;
    best = nanos < best ? nanos : best;
  }
  std::printf("\n%f\n", best);
}
