// Reads the whole estate in a number of statements that does not grow with it. The code that walks it asks the stores
// about one sensor or space at a time, as ever.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <type_traits>
#include <unordered_map>
#include <vector>

#include "storage/db/database.hpp"

namespace dewline::storage {

// Gives a snapshot in which the stores load their small tables whole, once, and in which `in_batches` gathers the
// statements that remain.
class Survey {
 public:
  explicit Survey(const Snapshot& plain);  // which must not be a transaction's
  Survey(const Survey&) = delete;
  Survey& operator=(const Survey&) = delete;
  ~Survey();

  const Snapshot& snapshot() const { return snapshot_; }

  // What `load(plain snapshot)` gave when this call site first asked. Null if the snapshot is not a survey's.
  template <class Load>
  static auto* once(const Snapshot& snapshot, Load load) {
    using Loaded = std::invoke_result_t<Load, const Snapshot&>;
    static char call_site;  // each lambda has a type of its own
    const auto make = [&](const Snapshot& plain) { return std::make_shared<Loaded>(load(plain)); };
    return static_cast<Loaded*>(find_or_make(snapshot, &call_site, make));
  }

  static void repeat_until_done(const Snapshot& snapshot, std::size_t count,
                                const std::function<void(std::size_t)>& visit);

 private:
  class Gatherer;

  static void* find_or_make(const Snapshot& snapshot, const void* call_site,
                            const std::function<std::shared_ptr<void>(const Snapshot&)>& make);

  std::unique_ptr<Gatherer> gatherer_;
  Snapshot snapshot_;
};

// `Database::read` for a query that goes through all sensors or spaces.
template <class Query>
auto survey(Database& database, Query query) {
  return database.read([&](const Snapshot& plain) { return query(Survey{plain}.snapshot()); });
}

// `make(item)` for each item, in order. In a survey of PostgreSQL, a call that needs a statement is abandoned, the
// statement is sent once for all the calls that wait for it, and they start again. So `make` must be quick, and must
// do nothing that cannot be done twice.
template <class Items, class Make>
auto in_batches(const Snapshot& snapshot, const Items& items, Make make) {
  using Made = std::invoke_result_t<Make, const typename Items::value_type&>;
  std::vector<std::optional<Made>> places(items.size());
  Survey::repeat_until_done(snapshot, items.size(), [&](std::size_t at) { places[at].emplace(make(items[at])); });
  std::vector<Made> all;
  all.reserve(places.size());
  for (std::optional<Made>& made : places) all.push_back(std::move(*made));
  return all;
}

// A table that was loaded whole, to look up by one column. The rows of a group keep their order.
template <class Key, class Item>
class Groups {
 public:
  template <class KeyOf>
  Groups(std::vector<Item> items, KeyOf key_of) {
    for (Item& item : items) groups_[std::invoke(key_of, item)].push_back(std::move(item));
  }
  explicit Groups(std::vector<std::pair<Key, Item>> rows) {
    for (auto& [key, item] : rows) groups_[key].push_back(std::move(item));
  }

  std::vector<Item> of(const Key& key) const {
    const auto found = groups_.find(key);
    return found == groups_.end() ? std::vector<Item>{} : found->second;
  }
  std::optional<Item> first_of(const Key& key) const {
    const auto found = groups_.find(key);
    return found == groups_.end() ? std::nullopt : std::optional{found->second.front()};
  }

 private:
  std::unordered_map<Key, std::vector<Item>> groups_;
};

}  // namespace dewline::storage
