# The full image has the compiler that SQLite's addon needs where no prebuilt one fits.
FROM node:22-bookworm AS build
ENV NEXT_TELEMETRY_DISABLED=1
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
COPY scripts/prepare.js scripts/
RUN npm ci --include=dev --no-audit --no-fund
COPY . .
RUN node scripts/build.js \
  && node scripts/prepare-data.js \
  && node dist/cli.js build \
  && npm prune --omit=dev \
  && rm -rf .next/cache

FROM node:22-bookworm-slim
# A killed worker's own children need an init to collect them. tini also passes signals on to the server.
RUN apt-get update \
  && apt-get install -y --no-install-recommends tini \
  && rm -rf /var/lib/apt/lists/*
ENV NODE_ENV=production NEXT_TELEMETRY_DISABLED=1 HOST=0.0.0.0 PORT=3000
WORKDIR /app
# The code stays root's, so that a task cannot rewrite it.
COPY --from=build /app ./
RUN mkdir -p .kirari .next/cache && chown node:node .kirari .next/cache .data
USER node
EXPOSE 3000
HEALTHCHECK CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/healthz`).then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["tini", "--"]
CMD ["node", "dist/cli.js", "start"]
