# The package's own code and the program both look for the library in ../lib.
copy_into <- function(files, folder) {
  dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  stopifnot(file.copy(files, folder, overwrite = TRUE))
}

copy_into(Sys.glob(c(paste0("*", SHLIB_EXT), "symbols.rds")), file.path(R_PACKAGE_DIR, "libs"))
copy_into("bundle/libshoal.so.1", file.path(R_PACKAGE_DIR, "lib"))
copy_into("bundle/shoal", file.path(R_PACKAGE_DIR, "bin"))
