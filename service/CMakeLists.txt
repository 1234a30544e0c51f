find_package(Boost 1.81 REQUIRED)
find_package(spdlog REQUIRED)
find_package(date REQUIRED)
find_package(CURL REQUIRED)
pkg_check_modules(libmosquitto REQUIRED IMPORTED_TARGET libmosquitto)
pkg_check_modules(xlsxwriter REQUIRED IMPORTED_TARGET xlsxwriter)
pkg_check_modules(pangocairo REQUIRED IMPORTED_TARGET pangocairo>=1.44)

dewline_layer(service)
target_link_libraries(dewline_service PRIVATE PkgConfig::pangocairo)
target_link_libraries(dewline_service PRIVATE Boost::headers)
target_compile_definitions(dewline_service PRIVATE DEWLINE_VERSION="${PROJECT_VERSION}")
target_link_libraries(dewline_service
  PUBLIC dewline_storage
  PRIVATE spdlog::spdlog date::date-tz CURL::libcurl PkgConfig::libmosquitto PkgConfig::libsodium PkgConfig::xlsxwriter)
