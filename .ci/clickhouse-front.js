// An HTTP front on loopback for the ClickHouse engine inside npm's chdb, which has no listener.
//   node clickhouse-front.js DATA_DIR PORT PASSWORD CONFIG_FILE
// As on a server, the URL's parameters are settings. They stand in for a user's profile.
const http = require('node:http');
const { Session } = require('chdb');

const [dataDir, port, password, configFile] = process.argv.slice(2);
const login = `Basic ${Buffer.from(`default:${password}`).toString('base64')}`;
const notSettings = ['query', 'query_id', 'database', 'default_format', 'enable_http_compression'];

// The engine stays up for as long as one session is open.
const options = { connectionArgs: [`--config-file=${configFile}`] };
const keeper = new Session(dataDir, options);

const quote = text => `'${text.replace(/[\\']/g, '\\$&')}'`;

async function run(sql, parameters) {
    const settings = [...parameters]
        .filter(([name]) => !notSettings.includes(name))
        .map(([name, value]) => `${name} = ${quote(value)}`);
    const session = new Session(keeper.path, options);
    try {
        if (settings.length > 0) {
            session.query(`SET ${settings.join(', ')}`);
        }

        const result = await session.queryAsync(sql, { format: 'TabSeparated' });
        return Buffer.from(result.bytes());
    } finally {
        session.close();
    }
}

async function answer(request) {
    const chunks = [];
    for await (const chunk of request) {
        chunks.push(chunk);
    }

    if (request.headers.authorization !== login) {
        throw new Error('Code: 516. DB::Exception: Authentication failed');
    }

    const body = Buffer.concat(chunks);
    const isZipped = request.headers['content-encoding'] === 'gzip';
    const sql = isZipped ? require('node:zlib').gunzipSync(body) : body;
    const parameters = new URL(request.url, 'http://127.0.0.1').searchParams;
    return run(sql.toString(), parameters);
}

http.createServer(async (request, response) => {
    try {
        response.end(await answer(request));
    } catch (error) {
        response.statusCode = 500;
        response.end(error.message);
    }
}).listen(Number(port), '127.0.0.1');
