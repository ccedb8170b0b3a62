'use client';

import { bind, Card, Grid, Page, Sidebar } from 'kirari/react';
import type flights from './dashboard.ts';

const ui = bind<typeof flights>();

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
          <Grid minColumnWidth={280}>
            <Card>
              <ui.LineChart
                output="daily"
                label="Mean delay by day"
                x="day"
                y="delay"
                xLabel=""
                yLabel="Minutes"
                height={220}
              />
            </Card>
            <Card>
              <ui.Histogram
                output="delays"
                label="Flights by delay"
                x="delay"
                y="flights"
                binWidth={10}
                xLabel="Minutes"
                yLabel=""
                height={220}
              />
            </Card>
            <Card>
              <BusiestAirports />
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

function BusiestAirports() {
  const { value: origin } = ui.useInput('origin');
  const label = origin ? `Top destinations from ${origin}` : 'Busiest origins';
  return (
    <ui.BarChart
      output="airports"
      label={label}
      x="airport"
      y="flights"
      xLabel=""
      yLabel="Flights"
      horizontal
      height={220}
    />
  );
}
