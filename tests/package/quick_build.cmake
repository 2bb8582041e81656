# Appended to a parent project. Most of the time of an unoptimised build goes into the libraries'
# headers, so the sources of each of ahat's folders are compiled as one, as scripts/lint has them.
foreach(target ahat_framework ahat_integrators ahat_problems)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endforeach()
