// A cached result that rests on all of a subject's readings up to the newest, such as its levels. New readings come all
// the time, so it also tells how far behind it is.
#pragma once

#include <cstdint>
#include <vector>

#include "service/context.hpp"
#include "service/series/freshness.hpp"
#include "service/series/history.hpp"
#include "storage/series/cache.hpp"
#include "storage/series/stamps.hpp"

namespace dewline::service {

class KeptResult {
 public:
  struct Place {
    storage::SubjectKey owner;
    storage::cache::Kind kind;
    std::int64_t part = 0;
  };

  // `moving` is what else it rests on that changes by itself, such as the time.
  KeptResult(const storage::Snapshot& snapshot, Place place, const CacheDependencies& dependencies,
             Fingerprint moving = {});

  bool has_readings() const;
  Freshness freshness() const { return freshness_; }

  // Neither means anything while it is pending.
  Time worked_out_at() const { return worked_out_at_; }
  ByteView content() const { return content_; }

  // With what was worked out in the same snapshot.
  void replace(Context& context, Bytes content, Time now);

 private:
  void load(ByteView entry);

  Place place_;
  std::vector<storage::SourceStamp> sources_;
  Fingerprint apart_from_appends_;
  Fingerprint exact_;
  Freshness freshness_ = Freshness::pending;
  Time worked_out_at_;
  Bytes content_;
};

// A small installation is answered afresh, since that takes only a moment.
Lag lag_for_estate(const storage::Snapshot& snapshot);

}  // namespace dewline::service
