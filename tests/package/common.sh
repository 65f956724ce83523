# What the tests of the packages share. Each takes the build folder, reuses its library, and works outside the
# checkout.
set -euo pipefail
build=$1
root=$(cd "$(dirname "$0")/../.." && pwd)
export SHOAL_BUNDLE=$build/bundle
conclusion="fell lower than natural variability explains. Their median"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# CTest takes this status for a skip.
skip() {
  echo "skipped: $1"
  exit 77
}

needs_namespaces() { unshare --map-root-user --mount true || skip "it needs permission to make a mount namespace"; }

# Prints the URL of a new repository of the checkout's files, with any changes that are not yet committed.
git_url() {
  mkdir repository
  git -C "$root" ls-files -z --cached --others --exclude-standard |
    tar -C "$root" --null --ignore-failed-read -T - -c | tar -C repository -x
  git -C repository init --quiet
  git -C repository add --all
  git -C repository -c user.name=test -c user.email=test@shoal.invalid commit --quiet --message "The checkout"
  echo "file://$scratch/repository"
}

# Prints the code of the manual's blocks in one language, and gives it the examples that it reads.
manual_code() {
  ln -sfn "$root/examples" examples
  sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/!p}" "$root/README.md" "$root"/docs/*.md
}

git -C "$root" rev-parse --git-dir >/dev/null 2>&1 || skip "it needs a git checkout"
