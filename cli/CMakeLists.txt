find_package(CLI11 REQUIRED)
find_package(tomlplusplus REQUIRED)

dewline_layer(cli)
target_link_libraries(dewline_cli PUBLIC dewline_api PRIVATE tomlplusplus::tomlplusplus)

add_executable(dewline main.cpp)
target_link_libraries(dewline PRIVATE dewline_cli CLI11::CLI11)
if(NOT DEWLINE_SANITIZE)
  # Uplinks are made on one thread and freed on another, which costs glibc's allocator a seventh of all the time.
  # This one also hands one query's memory to the next, on any thread.
  find_library(TCMALLOC NAMES tcmalloc_minimal libtcmalloc_minimal.so.4 REQUIRED)
  target_link_libraries(dewline PRIVATE -Wl,--push-state,--no-as-needed ${TCMALLOC} -Wl,--pop-state)
endif()
