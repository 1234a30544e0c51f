#include "storage/db/survey.hpp"

#include <numeric>
#include <stdexcept>

#include "storage/db/postgres/batch.hpp"
#include "storage/db/sql.hpp"

namespace dewline::storage {

// Stands between the stores and a connection that is reading.
class Survey::Gatherer final : public Connection {
 public:
  explicit Gatherer(const Snapshot& plain) : plain_(plain) {}

  static Gatherer* of(const Snapshot& snapshot) { return dynamic_cast<Gatherer*>(&snapshot.connection()); }

  std::int64_t run(std::string_view sql, std::span<const Parameter> parameters, const OnRow& on_row) override {
    if (batch_ == nullptr || !postgres::Batch::can_take(parameters))
      return plain_.connection().run(sql, parameters, on_row);
    if (!batch_->run(sql, parameters, on_row)) throw Abandoned{};
    return 0;
  }

  void* find_or_make(const void* call_site, const std::function<std::shared_ptr<void>(const Snapshot&)>& make) {
    std::shared_ptr<void>& loaded = loaded_[call_site];
    if (!loaded) loaded = make(plain_);
    return loaded.get();
  }

  // SQLite is in this process, so its statements gain nothing by going together.
  bool can_begin_batch() const { return batch_ == nullptr && postgres::Batch::can_use(plain_.connection()); }

  void visit_in_batch(std::size_t count, const std::function<void(std::size_t)>& visit) {
    postgres::Batch batch{plain_.connection()};
    const auto end_batch = [](Gatherer* gatherer) { gatherer->batch_ = nullptr; };
    const std::unique_ptr<Gatherer, decltype(end_batch)> end_on_exit{this};
    batch_ = &batch;
    const auto completes = [&](std::size_t at) {
      try {
        visit(at);
        return true;
      } catch (const Abandoned&) {
        return false;
      }
    };
    std::vector<std::size_t> left(count);
    std::iota(left.begin(), left.end(), std::size_t{0});
    for (; !left.empty(); batch.send()) std::erase_if(left, completes);
  }

  void begin_read() override { refuse(); }
  void begin_write() override { refuse(); }
  void commit() override { refuse(); }
  void roll_back() noexcept override {}
  bool release_space() override { refuse(); }

 private:
  struct Abandoned {};  // not a std::exception, so that no handler on the way takes it for a failure

  [[noreturn]] static void refuse() { throw std::logic_error{"A survey only reads."}; }

  Snapshot plain_;
  std::unordered_map<const void*, std::shared_ptr<void>> loaded_;
  postgres::Batch* batch_ = nullptr;
};

Survey::Survey(const Snapshot& plain)
    : gatherer_(std::make_unique<Gatherer>(plain)), snapshot_(*gatherer_, plain.suspect_blocks()) {}

Survey::~Survey() = default;

void Survey::repeat_until_done(const Snapshot& snapshot, std::size_t count,
                               const std::function<void(std::size_t)>& visit) {
  if (Gatherer* gatherer = Gatherer::of(snapshot); gatherer != nullptr && gatherer->can_begin_batch()) {
    gatherer->visit_in_batch(count, visit);
  } else {
    for (std::size_t at = 0; at < count; ++at) visit(at);
  }
}

void* Survey::find_or_make(const Snapshot& snapshot, const void* call_site,
                           const std::function<std::shared_ptr<void>(const Snapshot&)>& make) {
  Gatherer* gatherer = Gatherer::of(snapshot);
  return gatherer == nullptr ? nullptr : gatherer->find_or_make(call_site, make);
}

}  // namespace dewline::storage
