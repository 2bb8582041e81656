# Makes the target PkgConfig::AhatHDF5. It prefers the serial library, which loads no MPI.
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_search_module(AhatHDF5 QUIET IMPORTED_TARGET hdf5-serial>=1.10.7 hdf5>=1.10.7)
endif()
if(AhatHDF5_FOUND)  # Dimension scales are in the high-level library, which pkg-config does not name.
  find_library(AhatHDF5_HL_LIBRARY hdf5_hl HINTS ${AhatHDF5_LIBRARY_DIRS})
  set_property(TARGET PkgConfig::AhatHDF5 APPEND PROPERTY INTERFACE_LINK_LIBRARIES ${AhatHDF5_HL_LIBRARY})
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(AhatHDF5
  REQUIRED_VARS AhatHDF5_LINK_LIBRARIES AhatHDF5_HL_LIBRARY PKG_CONFIG_FOUND
  REASON_FAILURE_MESSAGE "It needs pkg-config, and HDF5 1.10.7 or later with its high-level library.")
