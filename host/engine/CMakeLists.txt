add_library(shoal_engine STATIC)
shoal_add_unit(shoal_engine engine COLD *.cpp)
target_link_libraries(shoal_engine PUBLIC shoal_core shoal_cuda PRIVATE shoal_cbor)

# Only the program starts ranks, so the library needs no MPI.
add_library(shoal_cluster STATIC)
shoal_add_unit(shoal_cluster cluster COLD cluster/cluster.cpp cluster/launcher.cpp cluster/leaving.cpp cluster/ranks.cpp)
# Each program links this itself, so that the tests can build one on another MPI.
if(MPI_CXX_FOUND)
  add_library(shoal_mpi OBJECT cluster/mpi.cpp)
  target_link_libraries(shoal_mpi PRIVATE MPI::MPI_CXX)
else()
  add_library(shoal_mpi OBJECT cluster/absent.cpp)
endif()
target_link_libraries(shoal_mpi PRIVATE shoal_flags)
target_link_libraries(shoal_cluster PUBLIC shoal_engine)
