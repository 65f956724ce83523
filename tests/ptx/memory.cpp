#include "tests/ptx/memory.hpp"

#include <cstring>

namespace shoal::test::ptx {
namespace {

constexpr std::size_t allocation_alignment = 256;  // as cudaMalloc's
constexpr std::size_t word_bytes = 4;
constexpr Time before_any_launch = 1;

/// Out of line, to keep the checks quick.
[[noreturn, gnu::cold, gnu::noinline]] void fail(const char* what) { throw Fault(what); }

[[noreturn, gnu::cold, gnu::noinline]] void fail_in_race(const char* other, std::uint32_t thread) {
  throw Fault(std::string("a race with a ") + other + " by thread " + std::to_string(thread));
}

}  // namespace

Region::Region(std::size_t bytes)
    : size_(bytes), cells_(static_cast<Cell*>(std::calloc(bytes / word_bytes + 1, sizeof(Cell)))) {
  void* data = nullptr;
  if (posix_memalign(&data, allocation_alignment, bytes) != 0) throw std::bad_alloc();
  // Code that runs on the host is not checked, but reads NaN from what is unset.
  data_.reset(static_cast<std::byte*>(std::memset(data, 0xFF, bytes)));
}

bool Region::Stamp::is_before(const Accessor& accessor) const {
  if (time < accessor.launched) return true;
  if (spread == Spread::thread && thread == accessor.thread) return true;
  if (spread <= Spread::warp && thread - accessor.warp_first < warp_size && time < accessor.warp_synced)
    return true;
  return spread <= Spread::block && thread - accessor.block_first < accessor.block_size &&
         time < accessor.block_synced;
}

void Region::Stamp::add(const Accessor& accessor, bool strong) {
  if (spread == Spread::grid && time >= accessor.launched && !is_strong) return;  // as for most of a table
  if (is_before(accessor)) {
    *this = {.time = accessor.now, .thread = accessor.thread, .spread = Spread::thread, .is_strong = strong};
    return;
  }
  Spread between = Spread::grid;
  if (thread - accessor.block_first < accessor.block_size) between = Spread::block;
  if (thread - accessor.warp_first < warp_size) between = Spread::warp;
  time = accessor.now;
  spread = std::max(spread, between);
  is_strong = is_strong && strong;
}

void Region::track_single_bytes() {
  if (cell_shift_ == 0) return;
  std::unique_ptr<Cell, Free> finer(static_cast<Cell*>(std::calloc(size_ + 1, sizeof(Cell))));
  for (std::size_t byte = 0; byte < size_; ++byte) finer.get()[byte] = cells_.get()[byte / word_bytes];
  cells_ = std::move(finer);
  cell_shift_ = 0;
}

bool Region::check(std::uint64_t offset, std::size_t bytes, const Access& access, const Accessor& accessor) {
  if (offset > size_ || bytes > size_ - offset) fail("an access out of bounds");
  if ((offset & (bytes - 1)) != 0) fail("a misaligned access");
  if (bytes < word_bytes) track_single_bytes();
  Cell* const first = cells_.get() + (offset >> cell_shift_);
  const bool was_read = first->reads.time >= accessor.launched;
  const auto conflicts = [&](const Stamp& earlier) {
    return !earlier.is_before(accessor) && !(earlier.is_strong && access.is_strong);
  };
  for (Cell* cell = first; cell < first + (bytes >> cell_shift_); ++cell) {
    if (access.reads && cell->writes.time == 0) fail("a read of unset memory");
    if (conflicts(cell->writes)) fail_in_race("write", cell->writes.thread);
    if (access.writes && conflicts(cell->reads)) fail_in_race("read", cell->reads.thread);
    (access.writes ? cell->writes : cell->reads).add(accessor, access.is_strong);
  }
  if (access.writes) is_table = false;
  return was_read;
}

void Region::mark_set(std::size_t offset, std::size_t bytes) {
  if (offset % word_bytes != 0 || bytes % word_bytes != 0) track_single_bytes();
  for (std::size_t cell = offset >> cell_shift_; cell < (offset + bytes) >> cell_shift_; ++cell)
    cells_.get()[cell].writes.time = before_any_launch;
}

void* GlobalMemory::allocate(std::size_t bytes) {
  Region region(bytes);
  std::byte* const data = region.data();
  regions_.emplace(data, std::move(region));
  return data;
}

std::size_t GlobalMemory::release(const void* pointer) {
  const auto* start = static_cast<const std::byte*>(pointer);
  const std::size_t bytes = regions_.at(start).size();
  regions_.erase(start);
  latest_ = nullptr;
  return bytes;
}

Region* GlobalMemory::find(const void* pointer, std::size_t bytes) {
  const auto* start = static_cast<const std::byte*>(pointer);
  const auto holds = [&](const Region& region) {
    return start >= region.data() && start + bytes <= region.data() + region.size();
  };
  if (latest_ != nullptr && holds(*latest_)) return latest_;
  const auto after = regions_.upper_bound(start);
  if (after == regions_.begin() || !holds(std::prev(after)->second)) return nullptr;
  latest_ = &std::prev(after)->second;
  return latest_;
}

void GlobalMemory::mark_set(const void* pointer, std::size_t bytes) {
  Region& region = *find(pointer, bytes);
  region.mark_set(static_cast<const std::byte*>(pointer) - region.data(), bytes);
}

}  // namespace shoal::test::ptx
