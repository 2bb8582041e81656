ahat_add_layer(integrators PUBLIC ahat::framework LESS_OPTIMISED -O1 src/implicit/eigenbasis.cpp
  src/implicit/diagonalise.cpp)
ahat_install(ahat_integrators)
