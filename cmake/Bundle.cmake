# The folder `bundle` is what the R package, the wheel and the tarball are made from: the library, and a program
# that shares it. That program has no MPI, since a cluster's own must be used.
set(bundle ${PROJECT_BINARY_DIR}/bundle)

add_executable(shoal_bundled_program host/cli/main.cpp host/engine/cluster/absent.cpp $<TARGET_OBJECTS:shoal_cli>)
target_link_libraries(shoal_bundled_program PRIVATE shoal shoal_flags shoal_fmt Threads::Threads)
set_target_properties(shoal_bundled_program PROPERTIES OUTPUT_NAME shoal RUNTIME_OUTPUT_DIRECTORY ${bundle}/bin
                      INSTALL_RPATH $ORIGIN/../lib INSTALL_RPATH_USE_LINK_PATH ON BUILD_WITH_INSTALL_RPATH ON)

# A wheel can hold no links, so the file has the name that programs ask for.
set(bundled_library ${bundle}/lib/libshoal.so.${PROJECT_VERSION_MAJOR})
add_custom_command(OUTPUT ${bundled_library} DEPENDS shoal
                   COMMAND ${CMAKE_COMMAND} -E make_directory ${bundle}/lib
                   COMMAND ${CMAKE_STRIP} --strip-unneeded $<TARGET_FILE:shoal> -o ${bundled_library})
add_custom_target(shoal_bundle ALL DEPENDS shoal_bundled_program ${bundled_library})
