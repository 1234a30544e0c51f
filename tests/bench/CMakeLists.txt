find_package(Boost 1.81 REQUIRED)

add_executable(bench-ceiling EXCLUDE_FROM_ALL ceiling.cpp)
target_link_libraries(bench-ceiling PRIVATE Boost::headers Threads::Threads)

add_executable(bench-relay EXCLUDE_FROM_ALL relay.cpp)
target_link_libraries(bench-relay PRIVATE Boost::headers Threads::Threads)

add_executable(bench-forecast EXCLUDE_FROM_ALL forecast.cpp forecast_baseline.cpp forecast_warnings.cpp)
target_link_libraries(bench-forecast PRIVATE dewline_core)

add_executable(bench-dew-point EXCLUDE_FROM_ALL dew_point.cpp)
target_link_libraries(bench-dew-point PRIVATE dewline_core)
