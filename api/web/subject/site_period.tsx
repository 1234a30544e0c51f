// The levels in a chosen period, on the page of a space that only holds others.
import { PeriodBar, spanQuery, type Period } from "../charts/period";
import { useGet } from "../lib/load";
import { href } from "../lib/router";
import type { Space } from "../lib/types";
import { Badge, Card } from "../ui/layout";
import { LevelBadge } from "../ui/level";
import { useShowMore } from "../ui/show_more";
import { Table } from "../ui/table";

/** At any depth. Each is followed by those within it. */
export const spacesWithin = (id: string, spaces: Space[]): Space[] =>
  spaces.filter(({ parent }) => parent === id).flatMap((space) => [space, ...spacesWithin(space.id, spaces)]);

function LevelIn({ space, period }: { space: Space; period: Period }) {
  const risk = useGet("/v1/spaces/{id}/risk", { path: { id: space.id }, query: spanQuery(period) });
  if (risk.error) return <>{risk.error}</>;
  if (risk.loading || !risk.data?.overall) return <Badge tone="unknown">Updating</Badge>;
  return <LevelBadge {...risk.data.overall} />;
}

export function SitePeriod({ site, within, period }: { site: Space; within: Space[]; period: Period }) {
  const link = (space: Space) => <a href={href(`/spaces/${space.id}`, spanQuery(period))}>{space.name}</a>;
  // Each row is a request for a whole risk.
  const [rows, more] = useShowMore(
    within.filter(({ parent }) => parent === site.id),
    25,
  );
  return (
    <Card title="In a period" subtitle="The PDF report and the export cover this period too.">
      <PeriodBar period={period} />
      <Table
        label="Levels in the period"
        rows={rows}
        rowKey={(space) => space.id}
        columns={[
          { title: "Space", cell: link },
          { title: "Worst level", cell: (space) => <LevelIn space={space} period={period} /> },
        ]}
      />
      {more}
    </Card>
  );
}
