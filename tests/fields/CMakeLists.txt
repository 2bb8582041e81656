# Several fields and wider equations, through the public interface.
ahat_add_tests(field . ahat::ahat)

file(GLOB groups CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(group ${groups})
  cmake_path(GET group PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
