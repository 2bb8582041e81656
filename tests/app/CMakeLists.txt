if(NOT AHAT_BUILD_APP)
  return()
endif()

# Tests of the command and of the layers below it. They find the program at AHAT_PROGRAM and the checkout at
# AHAT_SOURCE_DIR.
function(ahat_add_app_tests name folder)
  ahat_add_tests(${name} ${folder} ahat_app ahat::cases ${ARGN})
  target_compile_definitions(${name}_tests PRIVATE
    AHAT_PROGRAM="$<TARGET_FILE:ahat_command>" AHAT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_compile_options(${name}_tests PRIVATE -O0)  # they compute nothing themselves
  add_dependencies(${name}_tests ahat_command)
endfunction()

# Each folder here becomes the program app_FOLDER_tests, unless it has a CMakeLists.txt of its own.
file(GLOB folders CONFIGURE_DEPENDS LIST_DIRECTORIES true *)
foreach(folder ${folders})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  cmake_path(GET folder FILENAME name)
  if(EXISTS ${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  elseif(sources)
    ahat_add_app_tests(app_${name} ${folder})
  endif()
endforeach()
