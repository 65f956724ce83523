# The kit is built once, and each class of test_kit.py then unpacks a copy of its own.
set(folder ${PROJECT_BINARY_DIR}/packages/gpu-kit)
add_test(NAME GpuKit.Build COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/prepare ${PROJECT_BINARY_DIR} ${folder})
set_tests_properties(GpuKit.Build PROPERTIES FIXTURES_SETUP gpu_kit COST 400)

foreach(class WithoutAGpu Rehearsal PlantedFaults Report)
  add_test(NAME GpuKit.${class} COMMAND ${folder}/venv/bin/python -B ${CMAKE_CURRENT_SOURCE_DIR}/test_kit.py ${class})
  set_tests_properties(GpuKit.${class} PROPERTIES FIXTURES_REQUIRED gpu_kit COST 200 TIMEOUT 1500
                       ENVIRONMENT SHOAL_BUILD=${PROJECT_BINARY_DIR})
endforeach()
