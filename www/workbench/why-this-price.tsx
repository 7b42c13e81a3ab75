// The whole chain behind a vehicle's premium, each link with its figure and source.

import { useQuery } from "../engine/use-query.ts";
import type { Link, Study } from "../generated/types.js";
import { Fold } from "../shared/fold.tsx";
import { Notices } from "../shared/notices.tsx";
import { exhibitOf, Notes, Table } from "../tables/exhibit.tsx";

function Links({ links }: { links: Link[] }) {
  return (
    <ul class="chain">
      {links.map(({ name, figure, source, parts }, i) => (
        <li key={i}>
          {name}: <strong>{figure.text}</strong>
          <small>{source}</small>
          {parts.length > 0 && <Links links={parts} />}
        </li>
      ))}
    </ul>
  );
}

export function WhyThisPrice({ study, label }: { study: Study; label: string }) {
  const { result, notices } = useQuery("why", study, label);
  const exhibit = exhibitOf(result, "why");
  if (!result || !exhibit) return <Notices notices={notices} />;
  return (
    <div class="chart">
      <Links links={result.figures} />
      <Notes exhibit={exhibit} />
      <Fold title="As a table">
        <Table exhibit={exhibit} />
      </Fold>
    </div>
  );
}
