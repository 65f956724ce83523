file(GLOB_RECURSE embedded CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/configs/*)
add_custom_command(
  OUTPUT embedded.cpp
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/configs -DOUTPUT=embedded.cpp -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  DEPENDS ${embedded} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)

add_library(shoal_input STATIC embedded.cpp)
shoal_add_unit(shoal_input parsers COLD json.cpp toml.cpp)
# The reader of series knows no analysis, so a change to one does not compile it again.
shoal_add_unit(shoal_input reader HOT assessments.cpp build_stock.cpp cells.cpp delimited.cpp document.cpp encoding.cpp gzip.cpp
               memory_sheet.cpp reader.cpp sheet_table.cpp stocks.cpp workbook.cpp layouts/*.cpp)
shoal_add_unit(shoal_input typed COLD *.cpp)
target_link_libraries(shoal_input PUBLIC shoal_core PRIVATE shoal_json shoal_toml shoal_z shoal_zip shoal_expat shoal_utf8proc)
