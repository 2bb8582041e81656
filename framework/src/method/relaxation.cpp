#include "ahat/relaxation.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "ahat/error.hpp"

#include "method/exact_method.hpp"
#include "method/exact_relaxation.hpp"
#include "method/lagrange.hpp"

namespace ahat {

namespace detail {

namespace {

Surd squared_modulus(const Literal& z) { return z.real * z.real + z.imaginary * z.imaginary; }

void require_conjugate_pairs(const std::vector<Literal>& eigenvalues) {
  const auto count = [&](const Surd& real, const Surd& imaginary) {
    return std::ranges::count_if(
        eigenvalues, [&](const Literal& z) { return z.real == real && z.imaginary == imaginary; });
  };
  for (const Literal& z : eigenvalues) {
    if (count(z.real, z.imaginary) <= count(z.real, -z.imaginary)) continue;
    throw InputError(fmt::format(
        "the eigenvalue {} lacks its conjugate; D is real, so they must come in conjugate pairs",
        quote(z.text)));
  }
}

std::vector<Literal> read_eigenvalues(std::string_view text, const ExactMethod& method) {
  const auto items = split_list(text);
  if (std::ssize(items) != method.stages()) {
    throw InputError(
        fmt::format("D needs one eigenvalue for each stage: {} has {}, and {} {} given",
                    method.name, method.stages(), items.size(), items.size() == 1 ? "is" : "are"));
  }
  std::int64_t radicand = 0;
  for (int i = 0; i < method.stages(); ++i) {
    radicand = common_radicand(radicand, method.nodes.polynomial()[i].d());
    radicand = common_radicand(radicand, method.nodes.exact(i).value_or(0).d());
  }
  std::vector<Literal> eigenvalues;
  for (const std::string_view item : items) {
    const Literal& z = eigenvalues.emplace_back(
        read_complex(item, fmt::format("eigenvalue {}", eigenvalues.size() + 1)));
    radicand = common_radicand(radicand, common_radicand(z.real.d(), z.imaginary.d()));
  }
  require_conjugate_pairs(eigenvalues);
  return eigenvalues;
}

std::optional<std::string> first_inadmissible(const std::vector<Literal>& eigenvalues,
                                              const NodeSet& nodes) {
  const bool besse =
      nodes.size() == 1 && nodes.exact(0) == Surd(1) / 2 && eigenvalues[0].real == -1;
  for (const Literal& z : eigenvalues) {
    if (!besse && squared_modulus(z) >= 1) return z.text;
  }
  return std::nullopt;
}

/// Ackermann's formula. With S the shift g(x) → g(x + 1), the update g → Sg − corrector·(Sg)(0) has
/// these eigenvalues if corrector = Π (S − λ) applied to (x − 1)⋯(x − s + 1)/(s − 1)!.
Polynomial corrector_polynomial(const std::vector<Literal>& eigenvalues) {
  const auto shift = [](const Polynomial& g) { return compose(g, Polynomial({1, 1})); };
  Polynomial corrector({1});
  for (int k = 1; k < std::ssize(eigenvalues); ++k) corrector = corrector * Polynomial({-k, 1}) / k;
  for (const Literal& z : eigenvalues) {
    if (z.imaginary.is_zero()) {
      corrector = shift(corrector) - z.real * corrector;
    } else if (z.imaginary.sign() > 0) {
      corrector = shift(shift(corrector) - 2 * z.real * corrector) + squared_modulus(z) * corrector;
    }
  }
  return corrector;
}

NordsieckCoefficients round_nordsieck(const Polynomial& corrector, const NodeSet& nodes) {
  NordsieckCoefficients rounded{.corrector = {}, .from_stages = Rows(nodes.size())};
  LagrangeBasis basis(nodes);
  for (int k = 0; k < nodes.size(); ++k) {
    rounded.corrector.push_back(nearest_double(corrector[k]));
    const auto coefficient = [k](const auto& ell, const auto&) { return ell.coefficients[k]; };
    for (int j = 0; j < nodes.size(); ++j) {
      rounded.from_stages[k].push_back(basis.round(j, j, coefficient));
    }
  }
  return rounded;
}

template <class T>
T evaluate(const Polynomial& p, const Lagrange<T>& arithmetic, const T& x) {
  T value = arithmetic.constant(0);
  for (int k = p.degree(); k >= 0; --k) value = value * x + arithmetic.constant(p[k]);
  return value;
}

std::string zeros(int count) {
  std::string text = "0";
  for (int k = 1; k < count; ++k) text += ",0";
  return text;
}

std::shared_ptr<const ExactRelaxation> relax(Method method, std::string_view text) {
  const NodeSet& nodes = exact_of(method)->nodes;
  const auto eigenvalues = read_eigenvalues(text, *exact_of(method));
  const Polynomial corrector = corrector_polynomial(eigenvalues);
  return std::make_shared<ExactRelaxation>(
      ExactRelaxation{std::move(method), join(eigenvalues), first_inadmissible(eigenvalues, nodes),
                      corrector, round_nordsieck(corrector, nodes)});
}

}  // namespace

}  // namespace detail

Relaxation::Relaxation(Method method) {
  const std::string eigenvalues = detail::zeros(method.stages());
  exact_ = detail::relax(std::move(method), eigenvalues);
}

Relaxation::Relaxation(Method method, std::string_view eigenvalues)
    : exact_(detail::relax(std::move(method), eigenvalues)) {}

const Method& Relaxation::method() const { return exact_->method; }
const std::string& Relaxation::eigenvalues() const { return exact_->eigenvalues; }

std::vector<std::vector<double>> Relaxation::D() const {
  const auto entry = [&](const auto& ell, const auto& c) {
    const auto one = ell.constant(1);
    return ell(c + one) - detail::evaluate(exact_->corrector, ell, c) * ell(one);
  };
  detail::LagrangeBasis basis(exact_of(method())->nodes);
  std::vector<std::vector<double>> matrix(method().stages());
  for (int i = 0; i < method().stages(); ++i) {
    for (int j = 0; j < method().stages(); ++j) matrix[i].push_back(basis.round(i, j, entry));
  }
  return matrix;
}

std::vector<double> Relaxation::theta() const {
  const auto entry = [&](const auto& ell, const auto& c) {
    return detail::evaluate(exact_->corrector, ell, c);
  };
  detail::LagrangeBasis basis(exact_of(method())->nodes);
  std::vector<double> vector(method().stages());
  for (int i = 0; i < method().stages(); ++i) vector[i] = basis.round(i, i, entry);
  return vector;
}

Relaxation besse() { return {nodes("1/2"), "-1"}; }

}  // namespace ahat
