#pragma once

#include "ahat/cell_mesh.hpp"
#include "ahat/collocation.hpp"
#include "ahat/formula.hpp"
#include "ahat/ground_state.hpp"
#include "ahat/heat.hpp"
#include "ahat/integrate.hpp"
#include "ahat/linearly_implicit.hpp"
#include "ahat/schroedinger.hpp"
#include "ahat/splitting.hpp"
