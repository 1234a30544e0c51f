import { api } from "../../lib/api";
import { formatCount } from "../../lib/format";
import { useInterval, useLoad } from "../../lib/load";
import { formatTime } from "../../lib/time";
import type { Delivery, DeliveryState } from "../../lib/types";
import { Button } from "../../ui/button";
import { Card } from "../../ui/layout";
import { Empty, Loaded } from "../../ui/states";
import { actionsColumn, Cell, TextTable } from "../common/table_parts";

export function UndeliveredCard() {
  const load = useLoad("undelivered", async (signal) => {
    const inState = (state: DeliveryState) => api.get("/v1/deliveries", { query: { state, limit: 25 }, signal });
    return (await Promise.all([inState("retrying"), inState("failed")])).flatMap(({ deliveries }) => deliveries);
  });
  useInterval(10, load.reload);
  return (
    <Card title="Undelivered messages">
      <Loaded load={load}>
        {(deliveries) => (
          <TextTable
            label="Undelivered messages"
            rows={deliveries}
            rowKey={(one) => one.id}
            empty={<Empty title="None" />}
            columns={[
              {
                title: "Message",
                cell: (one) => (
                  <Cell detail={[one.to, formatTime(one.created_at)].filter(Boolean).join(" · ")} error={one.error}>
                    {one.title}
                  </Cell>
                ),
              },
              {
                title: "State",
                wideOnly: true,
                cell: (one) => (
                  <Cell detail={formatCount(one.attempts, "attempt")}>
                    {one.state === "failed" ? "Given up" : "Trying again"}
                  </Cell>
                ),
              },
              actionsColumn((one: Delivery) => (
                <Button
                  small
                  onClick={() => api.post("/v1/deliveries/{id}/retry", { path: { id: one.id } }).then(load.reload)}
                >
                  Try now
                </Button>
              )),
            ]}
          />
        )}
      </Loaded>
    </Card>
  );
}
