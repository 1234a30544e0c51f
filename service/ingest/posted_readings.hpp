// Readings from any source that is not a network server, such as a building system.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/base/time_zone.hpp"
#include "service/ingest/ingest.hpp"

namespace dewline::service {

struct NewReading {
  std::string sensor;  // an unknown one is created
  GivenTime time;
  Measurements values;
};

class PostedReadings {
 public:
  explicit PostedReadings(Context& context) : context_(context) {}

  // Stores all or none. It never waits for the database, so the network thread may call it. `done` is called once, on
  // any thread, when the readings are on disk or refused.
  void add(const std::vector<NewReading>& readings, std::function<void(Result<PostedCounts>)> done);

 private:
  Context& context_;
};

}  // namespace dewline::service
