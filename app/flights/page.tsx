'use client';

import { bind, Card, Grid, Page, Sidebar } from 'kirari/react';
import type flights from './dashboard.ts';

const ui = bind<typeof flights>();

const bins = { y: 'flights', xLabel: '', yLabel: '', height: 170 };

export default function Flights() {
  return (
    <ui.Session>
      <Page
        title="Flights"
        description="3,000,000 US flights from the first half of 2001. Source: Bureau of Transportation Statistics."
        header={<ui.WorkerPid />}
      >
        <Sidebar controls={<Filters />}>
          <Headlines />
          <Grid minColumnWidth={380}>
            <Card>
              <ui.Histogram
                {...bins}
                output="delays"
                label="Delay (minutes)"
                x="delay"
                binWidth={10}
                domain={[-60, 180]}
                brush="delay"
              />
            </Card>
            <Card>
              <ui.Histogram
                {...bins}
                output="distances"
                label="Distance (miles)"
                x="distance"
                binWidth={100}
                domain={[0, 5000]}
                brush="distance"
              />
            </Card>
            <Card>
              <ui.Histogram
                {...bins}
                output="hours"
                label="Hour of departure"
                x="hour"
                binWidth={1}
                domain={[0, 24]}
                brush="hour"
              />
            </Card>
            <Card>
              <ui.BarChart
                {...bins}
                output="origins"
                label="Busiest origins"
                x="origin"
                selection="origin"
                horizontal
              />
            </Card>
          </Grid>
          <Card>
            <ui.Table
              output="rows"
              label="Matching flights"
              placeholder="Press “Run query” to list the matching flights."
            />
          </Card>
        </Sidebar>
      </Page>
    </ui.Session>
  );
}

function Filters() {
  return (
    <>
      <ui.Slider input="distance" label="Distance" unit="mi" />
      <ui.Slider
        input="delay"
        label="Delay"
        unit="min"
        hint="Here and in the histogram, each end includes all beyond it."
      />
      <ui.Slider input="hour" label="Hour" />
      <ui.Select input="origin" label="Origin" placeholder="All airports" />
      <ui.TaskButton input="run">Run query</ui.TaskButton>
    </>
  );
}

function Headlines() {
  const twoDecimals = { minimumFractionDigits: 2, maximumFractionDigits: 2 };
  return (
    <Grid minColumnWidth={150}>
      <ui.ValueBox output="headline" column="flights" label="Flights" />
      <ui.ValueBox output="headline" column="meanDelay" label="Mean delay" unit="min" format={twoDecimals} />
      <ui.ValueBox output="headline" column="totalDelay" label="Total delay (min)" />
      <ui.ValueBox
        output="headline"
        column="late"
        label="15+ min late"
        format={{ style: 'percent', minimumFractionDigits: 1 }}
      />
    </Grid>
  );
}
