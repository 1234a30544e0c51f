// What the caches of summaries and of levels have in common.
#pragma once

#include <functional>
#include <stop_token>

#include "service/context.hpp"
#include "service/series/subject.hpp"
#include "storage/series/cache.hpp"
#include "storage/series/version.hpp"

namespace dewline::service {

// Starts from the program's version, since a release may correct a formula.
CacheDependencies new_dependencies();

storage::Version version_of(const storage::Snapshot& snapshot, const CacheDependencies& dependencies);

// Does not wait. Should the write fail, the result is just worked out again.
void keep_in_cache(Context& context, storage::SubjectKey owner, storage::cache::Kind kind, storage::cache::Entry entry);

// Visits every sensor and space, each in a snapshot of its own, and rests between them so as to leave most of a core to
// other work.
void for_each_subject(Context& context, const std::stop_token& stop,
                      const std::function<void(const storage::Snapshot&, const Subject&)>& visit);

}  // namespace dewline::service
