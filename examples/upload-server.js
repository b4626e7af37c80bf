// An HTTP server that repairs a CSV upload as it arrives, and streams the result back.
//
//   node upload-server.js 8080
//   curl -X POST -T data/orders-1.csv http://127.0.0.1:8080
import { createServer } from "node:http";
import { createTransform, NullfixError } from "nullfix";

const PROGRAM = "dropna id; fill day forward; fill qty with 1; total = zeroifnull(price) * qty";

function repairUpload(request, response) {
  if (request.method !== "POST") return void response.writeHead(405, { allow: "POST" }).end();
  const repair = createTransform(PROGRAM, { from: "csv", null: ["NA"] });

  // `pipeline` would close the connection on an error, before the client is told of it.
  request.pipe(repair).pipe(response.setHeader("content-type", "text/csv"));
  response.on("close", () => repair.destroy());
  repair.on("error", (error) => {
    console.error(error.message);
    // Once records have gone out, only a broken connection says that they are not all.
    if (response.headersSent) return void response.destroy();
    request.resume();
    const isUploadsFault = error instanceof NullfixError && error.blame !== "io";
    response.writeHead(isUploadsFault ? 422 : 500, { "content-type": "application/json" });
    response.end(JSON.stringify(isUploadsFault ? { code: error.code, message: error.message } : {}));
  });
}

const server = createServer(repairUpload).listen(Number(process.argv[2] ?? 8080), "127.0.0.1", () => {
  console.log(`http://127.0.0.1:${server.address().port}`);
});
