#pragma once

#include "ahat/certificate.hpp"

namespace ahat::detail {

class Model;

/// The method by which error control judges another, with two stages more if there is room. It must
/// treat the modes that are too fast for a step as the equation does: Lobatto keeps them if they
/// are waves, and otherwise Radau damps them. It is proved stable on first use, and then
/// remembered.
Certificate reference_method(const Certificate& certificate, const Model& model);

}  // namespace ahat::detail
