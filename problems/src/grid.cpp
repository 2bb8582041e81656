#include "ahat/grid.hpp"
