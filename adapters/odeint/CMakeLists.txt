find_package(Boost 1.74 REQUIRED CONFIG)

add_library(ahat_odeint INTERFACE)
add_library(ahat::odeint ALIAS ahat_odeint)
target_include_directories(ahat_odeint INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(ahat_odeint INTERFACE ahat::ahat Boost::headers)
ahat_install(ahat_odeint COMPONENT odeint FIND "Boost 1.74 CONFIG" DEBIAN libboost-dev)
