# The folders are layers, in the order that .ci/layers.py checks. Their sources are grouped into units by how they
# are compiled, and a source joins the first unit that names it.
file(GLOB_RECURSE embedded CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/configs/*)
add_custom_command(
  OUTPUT embedded.cpp
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/configs -DOUTPUT=embedded.cpp -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  DEPENDS ${embedded} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)

# The GPU kit links this part alone.
add_library(shoal_core STATIC)
shoal_add_unit(shoal_core core HOT core/*.cpp stats/*.cpp EXCEPT core/json.cpp stats/distributions.cpp stats/nonlinear.cpp)
target_link_libraries(shoal_core PUBLIC shoal_flags shoal_fmt Threads::Threads PRIVATE shoal_utf8proc shoal_xxhash)
target_compile_definitions(shoal_core PRIVATE SHOAL_VERSION="${PROJECT_VERSION}")
shoal_add_unit(shoal_core distributions COLD stats/distributions.cpp)
target_link_libraries(shoal_core PRIVATE shoal_boost_math)

add_subdirectory(analyses)

# The analyses are in this archive too, since they define the lists of commands and settings that it declares.
add_library(shoal_host STATIC embedded.cpp $<TARGET_OBJECTS:shoal_analyses>)
shoal_add_unit(shoal_host parsers COLD core/json.cpp settings/*.cpp)
shoal_add_unit(shoal_host reader COLD tables/document.cpp tables/foreign_formats.cpp tables/gzip.cpp stocks/reader.cpp
               stocks/fit_table.cpp stocks/test_data.cpp stocks/input_warnings.cpp stocks/layouts/named_columns.cpp
               stocks/layouts/recognition.cpp stocks/layouts/remedies.cpp stocks/layouts/misleading_names.cpp
               stocks/layouts/stock_columns.cpp stocks/series/conflicts.cpp)
shoal_add_unit(shoal_host programs COLD tables/programs/*.cpp)
shoal_add_unit(shoal_host cells HOT tables/*.cpp stocks/*.cpp stocks/labels/*.cpp)
shoal_add_unit(shoal_host layouts HOT stocks/layouts/*.cpp stocks/series/*.cpp)
shoal_add_unit(shoal_host engine COLD engine/*.cpp)
shoal_add_unit(shoal_host report COLD report/*.cpp store/*.cpp)
shoal_add_unit(shoal_host command COLD command/*.cpp)
target_link_libraries(shoal_host PUBLIC shoal_core shoal_cuda shoal_eigen
                      PRIVATE shoal_json shoal_toml shoal_z shoal_zip shoal_pugixml shoal_utf8proc)

add_library(shoal_bindings STATIC)
shoal_add_unit(shoal_bindings frames HOT bindings/frames.cpp)
shoal_add_unit(shoal_bindings bindings COLD bindings/*.cpp)
target_link_libraries(shoal_bindings PUBLIC shoal_host)

# It is shared, so that a program that uses it needs none of shoal's own dependencies at build time.
add_library(shoal SHARED $<TARGET_OBJECTS:shoal_core> $<TARGET_OBJECTS:shoal_host> $<TARGET_OBJECTS:shoal_analyses>
            $<TARGET_OBJECTS:shoal_bindings>)
add_library(shoal::shoal ALIAS shoal)
set_target_properties(shoal PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_link_libraries(shoal PRIVATE shoal_bindings)
target_include_directories(shoal INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_compile_features(shoal INTERFACE cxx_std_17)

# Only the program starts ranks, so the library needs no MPI.
add_library(shoal_cli STATIC)
shoal_add_unit(shoal_cli parser COLD cli/parser.cpp)
shoal_add_unit(shoal_cli program COLD cli/*.cpp engine/cluster/*.cpp
               EXCEPT cli/main.cpp engine/cluster/mpi.cpp engine/cluster/absent.cpp)
target_link_libraries(shoal_cli PUBLIC shoal_host PRIVATE shoal_cli11)

# Each program links this itself, so that the tests can build one on another MPI.
if(MPI_CXX_FOUND)
  add_library(shoal_mpi OBJECT engine/cluster/mpi.cpp)
  target_link_libraries(shoal_mpi PRIVATE MPI::MPI_CXX)
else()
  add_library(shoal_mpi OBJECT engine/cluster/absent.cpp)
endif()
target_link_libraries(shoal_mpi PRIVATE shoal_flags)

# The program has its own copy of the library, so that it can be moved alone.
add_executable(shoal_program cli/main.cpp)
set_target_properties(shoal_program PROPERTIES OUTPUT_NAME shoal)
target_link_libraries(shoal_program PRIVATE shoal_cli shoal_mpi)
