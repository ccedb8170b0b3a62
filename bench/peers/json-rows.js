// The usual way to send a large result: row objects as JSON over socket.io. Its page draws no table.
import { createServer } from 'node:http';
import Sqlite from 'better-sqlite3';
import { Server } from 'socket.io';

const [file, query = ''] = process.argv.slice(2);
const BATCH_ROWS = 5000;
const BATCHES_ON_THEIR_WAY = 4;

const PAGE = `<!doctype html>
<title>Rows as JSON</title>
<button disabled>Run query</button>
<output></output>
<samp></samp>
<script src="/socket.io/socket.io.min.js"></script>
<script>
  const socket = io({ transports: ['websocket'] });
  const button = document.querySelector('button');
  const batches = [];
  socket.on('connect', () => (button.disabled = false));
  socket.on('rows', (rows, acknowledge) => {
    batches.push(rows);
    acknowledge();
  });
  socket.on('end', () => {
    document.querySelector('output').value = batches.reduce((count, rows) => count + rows.length, 0);
    document.querySelector('samp').textContent = JSON.stringify(batches.at(-1).at(-1));
  });
  button.onclick = () => socket.emit('run');
</script>`;

const database = new Sqlite(file, { readonly: true });
const http = createServer((_request, response) => response.setHeader('content-type', 'text/html').end(PAGE));

new Server(http).on('connection', (socket) => {
  socket.on('run', async () => {
    const acknowledgements = [];
    let rows = [];
    for (const row of database.prepare(query).iterate()) {
      if (rows.push(row) < BATCH_ROWS) continue;
      acknowledgements.push(socket.emitWithAck('rows', rows));
      rows = [];
      // The batch leaves now, so that the page parses it while the next is read.
      await new Promise((resolve) => setImmediate(resolve));
      if (acknowledgements.length === BATCHES_ON_THEIR_WAY) await acknowledgements.shift();
    }
    if (rows.length > 0) await socket.emitWithAck('rows', rows);
    socket.emit('end');
  });
});

http.listen(0, '127.0.0.1', () => {
  const { port } = /** @type {import('node:net').AddressInfo} */ (http.address());
  console.log(`The peer is ready at http://127.0.0.1:${port}`);
});
