# A project that fetches ahat and builds it: cmake -S . -B build -DURL=REPOSITORY -DTAG=COMMIT
cmake_minimum_required(VERSION 3.22)
project(my_program LANGUAGES CXX)

include(FetchContent)
FetchContent_Declare(ahat GIT_REPOSITORY ${URL} GIT_TAG ${TAG})
FetchContent_MakeAvailable(ahat)

add_executable(soliton ../soliton.cpp)
target_link_libraries(soliton PRIVATE ahat::ahat)
