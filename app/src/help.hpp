#pragma once

// What --help prints around the lists of commands and options.

namespace ahat::app::help {

inline constexpr const char* summary =
    "Integrates heat and nonlinear Schrödinger equations in time, with methods that\n"
    "are proved stable for them before they take a step.\n";

inline constexpr const char* program = R"(Examples:
  ahat run examples/soliton.toml
  ahat certify 1/4,1/3
  ahat converge examples/allen-cahn.toml --steps 10,20,40
  ahat run --help

Exit codes:
  0  done           2  bad input            4  the solution blew up,
  1  system error   3  refused by the gate     or the solver failed
  130, 143  a run was stopped by SIGINT or SIGTERM, and can be resumed)";

inline constexpr const char* run = R"text(A small case file:
  [equation]
  type = "heat"            # u_t = diffusion Δu + rate u + source
  diffusion = 0.01
  rate = "1 - u^2"
  initial = "sin(pi*x)"

  [grid]
  x = [-1, 1]
  points = [1023]

  [time]
  end = 5
  steps = 50               # or tolerance = 1e-6

docs/reference/case-file.md has every key. A run writes final.npy, summary.json,
report.html, diagnostics.csv, and its snapshots as solution.h5 and solution.xdmf.
It keeps a checkpoint, so --resume continues it after Ctrl-C, a kill or a full
disk, or takes it to a later time.end.

Examples:
  ahat run examples/soliton.toml
  ahat run examples/condensate.toml --set time.tolerance=1e-8 --threads 2
  ahat run examples/allen-cahn.toml --check
  ahat run examples/soliton.toml --resume --set time.end=10
  ahat run case.toml --set time.steps=200 --set method.nodes=gauss:4 --out fine
  ahat run case.toml --set method.integrator=linearly-implicit --json)text";

inline constexpr const char* certify = R"(Forms of METHOD:
  gauss:3                 also radau, lobatto, radau-left, chebyshev and uniform
  1/4,1/3                 nodes: fractions, decimals, or 1/2-sqrt(7)/14
  poly:1,-1,1/6           the node polynomial, highest power first
  FILE.toml               a tableau with A, b and perhaps c
  arkode:NAME             a diagonally implicit table of SUNDIALS
  strang                  splitting; also yoshida:4, blanes-moan:4, nystrom:6,
                          blanes-moan:6, nystrom:8 and kahan-li:8
  'a=1;b=1/2,1/2'         splitting weights: a for L, b for the pointwise terms

Examples:
  ahat certify radau:3
  ahat certify 1/4,1/3 --require heat
  ahat certify arkode:ARKODE_SDIRK_5_3_4 --out report
  ahat certify nystrom:6 --require schroedinger
  ahat certify --json -- -1/2,3/2)";

inline constexpr const char* converge =
    R"(Errors are against equation.exact if the case has it, and against a reference
on the same points, which is computed apart from the runs, under error control.

Examples:
  ahat converge examples/allen-cahn.toml --steps 10,20,40
  ahat converge case.toml --steps 20,40,80 --set method.nodes=gauss:2 --out study)";

inline constexpr const char* counterexamples = R"(Example:
  ahat counterexamples --out counterexamples)";

}  // namespace ahat::app::help
