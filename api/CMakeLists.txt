find_package(Boost 1.81 REQUIRED COMPONENTS url)
find_package(OpenSSL 3 REQUIRED)

dewline_layer(api)
target_precompile_headers(dewline_api PRIVATE <nlohmann/json.hpp>)
dewline_embed(dewline_api dewline::api::description_files ${CMAKE_CURRENT_SOURCE_DIR}/openapi.yaml)

if(NOT EXISTS ${PROJECT_SOURCE_DIR}/node_modules/esbuild)
  message(FATAL_ERROR "The dashboard's packages are missing. Run `npm ci`, or build with `./dev build`.")
endif()
file(GLOB_RECURSE web_sources CONFIGURE_DEPENDS web/*)
set(web_bundle ${CMAKE_CURRENT_BINARY_DIR}/web/app.js ${CMAKE_CURRENT_BINARY_DIR}/web/app.css)
add_custom_command(OUTPUT ${web_bundle}
  COMMAND npm run --silent bundle -- --outdir=${CMAKE_CURRENT_BINARY_DIR}/web
  DEPENDS ${web_sources} ${PROJECT_SOURCE_DIR}/package.json ${PROJECT_SOURCE_DIR}/package-lock.json
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  VERBATIM)
dewline_embed(dewline_api dewline::api::dashboard_files
  ${CMAKE_CURRENT_SOURCE_DIR}/web/index.html ${CMAKE_CURRENT_SOURCE_DIR}/web/icon.svg ${web_bundle})

target_link_libraries(dewline_api PUBLIC dewline_service PRIVATE Boost::url OpenSSL::SSL ZLIB::ZLIB Threads::Threads)
