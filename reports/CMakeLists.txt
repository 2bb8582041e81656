find_package(nlohmann_json 3.11 REQUIRED)
find_package(PNG 1.6 REQUIRED)

ahat_add_layer(reports
  PUBLIC ahat::framework
  PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> PNG::PNG)
ahat_optimise_less(ahat_reports -O2)  # as fast, and quicker to build
target_compile_definitions(ahat_reports PRIVATE AHAT_VERSION="${PROJECT_VERSION}")

ahat_install(ahat_reports COMPONENT cases FIND "PNG 1.6" DEBIAN libpng-dev)
