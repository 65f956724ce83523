file(GLOB_RECURSE embedded CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/configs/*)
add_custom_command(
  OUTPUT embedded.cpp
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/configs -DOUTPUT=embedded.cpp -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  DEPENDS ${embedded} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)

add_library(shoal_input STATIC embedded.cpp)
# The first two know no analysis, so a change to one does not compile them again.
shoal_add_unit(shoal_input parsers COLD json.cpp toml.cpp assessments.cpp document.cpp gzip.cpp reader.cpp layouts/fao.cpp)
shoal_add_unit(shoal_input cells HOT build_stock.cpp cells.cpp delimited.cpp encoding.cpp memory_sheet.cpp sheet_table.cpp
               stocks.cpp workbook.cpp layouts/*.cpp)
shoal_add_unit(shoal_input typed COLD *.cpp)
target_link_libraries(shoal_input PUBLIC shoal_core PRIVATE shoal_json shoal_toml shoal_z shoal_zip shoal_expat shoal_utf8proc)
