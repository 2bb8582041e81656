#include "ahat/collocation.hpp"
