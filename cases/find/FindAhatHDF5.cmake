# Makes the target PkgConfig::AhatHDF5. It prefers the serial library, which loads no MPI.
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_search_module(AhatHDF5 QUIET IMPORTED_TARGET hdf5-serial>=1.10.7 hdf5>=1.10.7)
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(AhatHDF5 REQUIRED_VARS AhatHDF5_LINK_LIBRARIES PKG_CONFIG_FOUND
  REASON_FAILURE_MESSAGE "It needs pkg-config, and HDF5 1.10.7 or later.")
