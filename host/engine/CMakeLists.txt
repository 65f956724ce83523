add_library(shoal_engine STATIC)
shoal_add_unit(shoal_engine engine COLD *.cpp)
target_link_libraries(shoal_engine PUBLIC shoal_core shoal_cuda PRIVATE shoal_cbor)

# Only the program starts ranks, so the library needs no MPI.
add_library(shoal_cluster STATIC)
if(MPI_CXX_FOUND)
  shoal_add_unit(shoal_cluster cluster COLD cluster/ranks.cpp cluster/launcher.cpp cluster/mpi.cpp)
  target_link_libraries(shoal_cluster PRIVATE MPI::MPI_CXX)
else()
  shoal_add_unit(shoal_cluster cluster COLD cluster/ranks.cpp cluster/launcher.cpp cluster/absent.cpp)
endif()
target_link_libraries(shoal_cluster PUBLIC shoal_engine)
