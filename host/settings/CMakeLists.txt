file(GLOB_RECURSE embedded CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/configs/*)
add_custom_command(
  OUTPUT embedded.cpp
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/configs -DOUTPUT=embedded.cpp -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  DEPENDS ${embedded} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)

add_library(shoal_input STATIC embedded.cpp)
# The first three know no analysis, so a change to one does not compile them again.
shoal_add_unit(shoal_input parsers COLD json.cpp toml.cpp document.cpp foreign_formats.cpp gzip.cpp reader.cpp remedies.cpp
               stock_table.cpp layouts/named_columns.cpp layouts/recognition.cpp layouts/stock_columns.cpp series/conflicts.cpp)
shoal_add_unit(shoal_input cells HOT cells.cpp dated_rows.cpp delimited.cpp encoding.cpp header.cpp memory_sheet.cpp
               plausibility.cpp row_repairs.cpp sheet_table.cpp stocks.cpp workbook.cpp labels/*.cpp)
shoal_add_unit(shoal_input layouts HOT layouts/*.cpp series/*.cpp)
shoal_add_unit(shoal_input typed COLD *.cpp)
target_link_libraries(shoal_input PUBLIC shoal_core PRIVATE shoal_json shoal_toml shoal_z shoal_zip shoal_expat shoal_utf8proc)
