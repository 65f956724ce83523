# Half of a unit's time goes on its headers. So sources are compiled in groups, after one precompiled header.

# HOT is for the loops that jobs spend their time in. The rest is COLD, which takes half as long to compile.
set(shoal_HOT_flags -O2)
# Tracking where each temporary's life ends only saves stack, and costs a twentieth of the time.
set(shoal_COLD_flags -Og -fstack-reuse=none -fno-lifetime-dse)
if(SHOAL_SANITIZE)
  # With the sanitizers, a unit takes twice as long to compile at -O2 as at -Og.
  set(shoal_HOT_flags ${shoal_COLD_flags})
endif()

# A precompiled header carries its optimisation level with it, so there is one for each.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_BUILD_TYPE STREQUAL Release)
  file(CONFIGURE OUTPUT empty.cpp CONTENT "")
  foreach(heat HOT COLD)
    add_library(shoal_${heat} OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/empty.cpp)
    target_link_libraries(shoal_${heat} PRIVATE shoal_flags shoal_fmt)
    target_compile_options(shoal_${heat} PRIVATE ${shoal_${heat}_flags})
    target_precompile_headers(shoal_${heat} PRIVATE host/precompiled.hpp)
  endforeach()
endif()

# Adds sources to `target` as one unit, less any that follow EXCEPT. A source may be a pattern; it joins the first
# unit that names it. `heat` is HOT, COLD, or OWN for a unit that keeps its target's flags and has no precompiled
# header. With SHOAL_SPLIT_SUBJECTS, each subject's part of the unit is compiled apart.
function(shoal_add_unit target unit heat)
  cmake_parse_arguments(PARSE_ARGV 3 given "" "" EXCEPT)
  file(GLOB sources CONFIGURE_DEPENDS ${given_UNPARSED_ARGUMENTS})
  list(TRANSFORM given_EXCEPT PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
  get_target_property(taken ${target} SOURCES)
  list(REMOVE_ITEM sources ${taken} ${given_EXCEPT})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  target_sources(${target} PRIVATE ${sources})
  foreach(source IN LISTS sources)
    set(group ${unit})
    if(SHOAL_SPLIT_SUBJECTS AND source MATCHES "/host/analyses/([a-z_0-9]+)/[^/]+$")
      set(group ${unit}_${CMAKE_MATCH_1})
    endif()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    set(unit_source ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_${group}_cxx.cxx)
    if(TARGET shoal_${heat})
      set(header ${PROJECT_BINARY_DIR}/CMakeFiles/shoal_${heat}.dir/cmake_pch.hxx)
      add_dependencies(${target} shoal_${heat})
      set_source_files_properties(${unit_source}
        PROPERTIES COMPILE_OPTIONS "${shoal_${heat}_flags};-include;${header}" OBJECT_DEPENDS ${header}.gch)
    endif()
  endforeach()
endfunction()
