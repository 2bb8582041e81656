#pragma once

#include "ahat/detail/text.hpp"

namespace ahat::app {

using detail::abridge;
using detail::character_length;
using detail::count_characters;
using detail::list_of;
using detail::match_choice;
using detail::nearest;
using detail::point_at;
using detail::skip_characters;
using detail::trim;

}  // namespace ahat::app
