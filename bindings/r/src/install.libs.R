# The library goes beside the folder of the package's own code, which looks for it there.
copy_into <- function(files, folder) {
  dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  stopifnot(file.copy(files, folder, overwrite = TRUE))
}

copy_into(Sys.glob(c(paste0("*", SHLIB_EXT), "symbols.rds")), file.path(R_PACKAGE_DIR, "libs"))
copy_into("bundle/libshoal.so.1", file.path(R_PACKAGE_DIR, "lib"))
