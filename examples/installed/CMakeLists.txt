# A project that uses an installed ahat: cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX
cmake_minimum_required(VERSION 3.22)
project(my_programs LANGUAGES CXX)

find_package(ahat 0.1 REQUIRED OPTIONAL_COMPONENTS cases odeint petsc sundials)

add_executable(soliton ../soliton.cpp)
target_link_libraries(soliton PRIVATE ahat::ahat)

add_executable(ignition ../ignition.cpp)
target_link_libraries(ignition PRIVATE ahat::ahat)

if(ahat_cases_FOUND)
  add_executable(run_case ../run_case.cpp)
  target_link_libraries(run_case PRIVATE ahat::cases)
endif()

foreach(adapter odeint petsc sundials)
  if(ahat_${adapter}_FOUND)
    add_executable(${adapter} ../${adapter}.cpp)
    target_link_libraries(${adapter} PRIVATE ahat::${adapter})
  endif()
endforeach()
