# `cmake --install`, and the Debian package, for whichever processor this is built on.
include(GNUInstallDirs)

set(manual_page ${CMAKE_CURRENT_BINARY_DIR}/dewline.1.gz)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS dewline.1)
execute_process(COMMAND gzip -9n INPUT_FILE ${CMAKE_CURRENT_SOURCE_DIR}/dewline.1 OUTPUT_FILE ${manual_page}
  COMMAND_ERROR_IS_FATAL ANY)

install(TARGETS dewline)
install(FILES dewline.service DESTINATION lib/systemd/system)
install(FILES dewline.toml DESTINATION ${CMAKE_INSTALL_DATADIR}/dewline)
install(FILES ${manual_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_PACKAGE_CONTACT "The Dewline project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "early warning of damp for museums, archives and libraries")
set(CPACK_PACKAGE_DESCRIPTION "Takes readings from LoRaWAN sensors and data loggers, stores them,
and shows the risk of mold, corrosion and other damage.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "ca-certificates, fonts-dejavu-core, init-system-helpers, passwd, tzdata")
# For names in reports, in the scripts that DejaVu lacks. The second has Chinese, Japanese and Korean.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "fonts-noto-core, fonts-wqy-microhei | fonts-noto-cjk")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
foreach(script IN ITEMS postinst prerm postrm)
  list(APPEND CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/debian/${script})
endforeach()
include(CPack)
