#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <vector>

namespace shoal {

/// Reuses objects that are slow to construct and serve one thread at a time. It constructs a new one only
/// when all the others are in use.
template <class Object>
class ObjectPool {
 public:
  explicit ObjectPool(std::function<std::unique_ptr<Object>()> make) : make_(std::move(make)) {}

  /// Borrows an object and returns use(object). If `use` throws, the object is discarded.
  template <class Use>
  auto with_one(Use use) const {
    std::unique_ptr<Object> object = take();
    auto result = use(*object);
    const std::lock_guard lock(mutex_);
    idle_.push_back(std::move(object));
    return result;
  }

 private:
  std::unique_ptr<Object> take() const {
    std::unique_lock lock(mutex_);
    if (idle_.empty()) {
      lock.unlock();
      return make_();
    }
    std::unique_ptr<Object> object = std::move(idle_.back());
    idle_.pop_back();
    return object;
  }

  std::function<std::unique_ptr<Object>()> make_;
  mutable std::mutex mutex_;
  mutable std::vector<std::unique_ptr<Object>> idle_;
};

}  // namespace shoal
