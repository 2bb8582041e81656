#pragma once

#include "ahat/case.hpp"
#include "ahat/converge.hpp"
#include "ahat/gmsh.hpp"
#include "ahat/run.hpp"
#include "ahat/sink.hpp"
