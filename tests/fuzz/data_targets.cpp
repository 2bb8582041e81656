#include <algorithm>
#include <cstring>
#include <set>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "ahat/detail/cell_map.hpp"
#include "ahat/detail/text.hpp"

#include "formats/columns.hpp"
#include "formats/gmsh_mesh.hpp"
#include "formats/matrix_market.hpp"
#include "formats/npy.hpp"
#include "formats/point_table.hpp"
#include "formats/read_file.hpp"
#include "fuzz/targets.hpp"

namespace ahat::fuzz {
namespace {

std::string decoded(std::string_view bytes) {
  std::string text = cases::decode_text(std::string(bytes), "input");
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t length = detail::character_length(rest);
    check(length > 0 && rest[0] != '\r' && rest[0] != '\0', "decoded text is clean UTF-8");
    rest.remove_prefix(length);
  }
  return text;
}

std::string as_general(const cases::MarketMatrix& matrix) {
  std::string text = fmt::format("%%MatrixMarket matrix coordinate complex general\n{} {} {}\n",
                                 matrix.rows(), matrix.cols(), matrix.nonZeros());
  for (Index j = 0; j < matrix.cols(); ++j) {
    for (cases::MarketMatrix::InnerIterator entry(matrix, j); entry; ++entry) {
      text += fmt::format("{} {} {} {}\n", entry.row() + 1, j + 1, entry.value().real(),
                          entry.value().imag());
    }
  }
  return text;
}

std::string as_csv(const cases::Columns<Complex>& table) {
  std::string text;
  for (const auto row : table.values.rowwise()) {
    for (const Complex z : row) text += fmt::format("({}{:+}j),", z.real(), z.imag());
    text.back() = '\n';
  }
  return text;
}

/// A line, a rectangle and a mesh, whose coordinates count from 1.
std::vector<cases::ArrayDomain> domains_for(Index rows) {
  const auto axis = [](Index points) {
    return cases::ArrayDomain::Axis{
        Vector<double>::LinSpaced(points, 1, static_cast<double>(points)), 0.25};
  };
  const cases::ArrayShape line{static_cast<std::uint64_t>(rows)};
  return {{true, line, line, {axis(rows)}},
          {true, {2, 3}, {4, 5}, {axis(2), axis(3)}},
          {false, line, {}, {axis(rows)}}};
}

void check_values(const Vector<double>& values, const cases::Columns<double>& table,
                  const cases::ArrayDomain& domain) {
  check(values.size() == domain.size(), "each point has a value");
  const auto is_rearranged = [&](const Vector<double>& cells) {
    return std::is_permutation(values.begin(), values.end(), cells.begin(), cells.end());
  };
  bool found = is_rearranged(table.values.reshaped());
  for (const auto column : table.values.colwise()) found = found || is_rearranged(column);
  check(found, "the values are the whole table or one whole column");
}

}  // namespace

void npy(std::string_view bytes) {
  accepts([&] {
    cases::NpyReader file(as_file(bytes));
    check(file.size() <= bytes.size(), "an array has no more values than its file has bytes");
    if (file.size() == 0) return;
    const Complex unset(1.25, -1e300);
    std::vector<Complex> whole(file.size(), unset);
    std::vector<Complex> pieces(file.size(), -unset);
    const std::size_t cut = static_cast<unsigned char>(bytes.back()) % file.size();
    const auto read_both = [&] {
      file.read(whole);
      file.read(std::span(pieces).subspan(cut), cut);
      file.read(std::span(pieces).first(cut));
    };
    check(accepts(read_both), "the data that a sound header promises are there");
    check(std::memcmp(static_cast<void*>(whole.data()), static_cast<void*>(pieces.data()),
                      std::span(whole).size_bytes()) == 0,
          "two ranges make up the whole");

    std::vector<double> reals(file.size());
    const bool real = std::ranges::all_of(whole, [](Complex z) { return z.imag() == 0; });
    check(accepts([&] { file.read(reals); }) == real, "an imaginary part is never dropped");
  });
}

void matrix_market(std::string_view bytes) {
  cases::MarketMatrix matrix;
  if (!accepts([&] { matrix = cases::parse_matrix_market(decoded(bytes), "input"); })) return;
  if (matrix.rows() > 1000 || matrix.cols() > 1000) return;  // empty rows would take all the time
  check(matrix.coeffs().allFinite(), "entries are finite");
  const cases::MarketMatrix gap = cases::parse_matrix_market(as_general(matrix), "copy") - matrix;
  check((gap.coeffs() == 0.0).all(), "a matrix reads back as itself");
}

void msh(std::string_view bytes) {
  cases::GmshMesh mesh;
  std::vector<std::string> warnings;
  if (!accepts(
          [&] { mesh = cases::mesh_of(cases::parse_msh(std::string(bytes), "input"), warnings); }))
    return;
  check(mesh.nodes.allFinite() && !mesh.cells.empty(), "there are cells, at finite places");
  std::set<int> used;
  for (const MeshCell& cell : mesh.cells) {
    for (const int node : detail::corners_of(cell)) used.insert(node);
  }
  check(*used.begin() == 0 && *used.rbegin() + 1 == mesh.nodes.rows() &&
            std::ssize(used) == mesh.nodes.rows(),
        "the cells use all nodes, and no others");
  for (const MeshCell& cell : mesh.cells) {
    const detail::CellMap map(cell, mesh.nodes);
    check(map.is_degenerate() || map.lumped()[0] > 0, "a cell that is not degenerate has a volume");
  }
  for (const CellGroup& group : mesh.groups) {
    for (const int cell : group.cells)
      check(cell >= 0 && cell < std::ssize(mesh.cells), "groups hold cells");
  }
}

void columns(std::string_view bytes) {
  std::string text;
  cases::Columns<Complex> table;
  if (!accepts([&] { table = cases::parse_columns<Complex>(text = decoded(bytes), "input"); }))
    return;
  check(table.values.size() > 0 && table.values.allFinite(), "there are finite values");
  check(table.names.empty() || std::ssize(table.names) == table.values.cols(), "names fit columns");
  const auto copy = cases::parse_columns<Complex>(as_csv(table), "copy").values;
  check(copy.rows() == table.values.rows() && copy.cols() == table.values.cols() &&
            copy == table.values,
        "a table reads back as itself");

  cases::Columns<double> reals;
  const bool real = accepts([&] { reals = cases::parse_columns<double>(text, "input"); });
  check(!real || table.values.imag().isZero(0), "an imaginary part is never dropped");
  if (!real) return;
  for (const cases::ColumnNames& wanted : {cases::ColumnNames{}, {"T"}, {"u", "T"}}) {
    accepts([&] {
      check(cases::coordinates_of(reals, wanted).nodes.rows() == reals.values.rows(),
            "each row is a node");
    });
    for (const cases::ArrayDomain& domain : domains_for(reals.values.rows())) {
      accepts([&] {
        check_values(cases::values_of(reals, "input", wanted, domain).values, reals, domain);
      });
      accepts([&] { cases::values_of(table, "input", wanted, domain); });
    }
  }
}

}  // namespace ahat::fuzz
