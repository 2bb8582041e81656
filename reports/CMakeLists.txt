find_package(nlohmann_json 3.11 REQUIRED)
find_package(PNG 1.6 REQUIRED)

ahat_add_layer(reports
  PUBLIC ahat::framework
  PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> PNG::PNG)
ahat_optimise_less(ahat_reports -O2)  # as fast, and quicker to build
target_compile_definitions(ahat_reports PRIVATE AHAT_VERSION="${PROJECT_VERSION}")

# Each file of page/ becomes a constant of page_sources.hpp, such as report_css. The header is made
# while configuring, so that the linter finds it without a build.
file(GLOB page_files CONFIGURE_DEPENDS page/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page_files})
set(constants "")
foreach(file IN LISTS page_files)
  file(READ ${file} text)
  cmake_path(GET file FILENAME name)
  string(MAKE_C_IDENTIFIER ${name} name)
  string(APPEND constants "inline constexpr std::string_view ${name} = R\"page(${text})page\";\n")
endforeach()
configure_file(src/page_sources.hpp.in generated/page_sources.hpp @ONLY)
target_include_directories(ahat_reports PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

ahat_install(ahat_reports COMPONENT cases FIND "PNG 1.6" DEBIAN libpng-dev)
