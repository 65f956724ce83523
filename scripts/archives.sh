# What scripts/package and scripts/gpu-kit share. SHOAL_BUNDLE is the `bundle` folder of a build.

# Those that the bundle loads, but for the C library's own, which must be the machine's.
shared_libraries() {
  ldd "$SHOAL_BUNDLE/bin/shoal" | awk '$2 == "=>" && $1 !~ /^lib(c|m|dl|rt|pthread|shoal)\.so/ { print $3 }'
}

# Usage: copy_licences FOLDER [PACKAGE...]
# Debian keeps each package's licence in its `copyright`, which may refer to the common ones.
copy_licences() {
  local folder=$1 library package toolkit
  local packages=(libboost-dev libcli11-dev libeigen3-dev nlohmann-json3-dev librandom123-dev libtomlplusplus-dev libxxhash-dev
    "${@:2}")
  mkdir -p "$folder"
  for library in $(shared_libraries); do
    # Its package may know it under /lib or under /usr/lib.
    library=$(realpath "$library")
    package=$(dpkg-query --search "*${library#/usr}")
    packages+=("${package%%:*}")
  done
  for package in "${packages[@]}"; do cp "/usr/share/doc/$package/copyright" "$folder/$package.txt"; done
  cp /usr/share/common-licenses/{Apache-2.0,GPL-3,MPL-2.0} "$folder"
  if ! grep -q cudaGetDeviceCount "$SHOAL_BUNDLE/lib/libshoal.so.1"; then
    echo "There is no CUDA in this build, so the archive will use no GPU." >&2
    return
  fi
  # The build knows its toolkit. The nvcc on the PATH may be another's, or a script that stands outside any.
  toolkit=$(sed -n 's/^CUDAToolkit_BIN_DIR:[A-Z]*=//p' "$SHOAL_BUNDLE/../CMakeCache.txt")/..
  find "$toolkit" /usr/share/doc -maxdepth 4 \( -name EULA.txt -o -ipath '*cuda?runtime*/licen*' -o -path '*/nvidia-cuda-dev/copyright' \) \
    -type f -exec cp {} "$folder/cuda.txt" \; -quit
  [ -e "$folder/cuda.txt" ] || { echo "CUDA's licence is not in $toolkit, so its runtime cannot be passed on." >&2 && exit 1; }
}

# Usage: copy_bundle FOLDER [PROGRAM...]
# The bundle and the further programs, with the libraries that they load, in a folder that can be moved.
copy_bundle() {
  local tree=$1 program
  cp -r "$SHOAL_BUNDLE" "$tree"
  for program in "${@:2}"; do strip -o "$tree/bin/${program##*/}" "$program"; done
  shared_libraries | xargs cp --dereference -t "$tree/lib"
  patchelf --set-rpath '$ORIGIN' "$tree"/lib/*
  patchelf --set-rpath '$ORIGIN/../lib' "$tree"/bin/*
}
