// The contract lists multipart first, for client generators. Swagger UI opens on the first type and keeps its
// empty body when another is chosen, so here the type that has an example goes first.
function withExamplesFirst(contract) {
  for (const { post } of Object.values(contract.paths)) {
    const content = post?.requestBody.content;
    if (content?.["text/csv"]) post.requestBody.content = { "text/csv": content["text/csv"], ...content };
  }
  return contract;
}

// With no validator, Swagger UI calls no other host. Its one server is this page's own folder.
fetch("openapi.json")
  .then((response) => response.json())
  .then((contract) => {
    const spec = { ...withExamplesFirst(contract), servers: [{ url: new URL(".", location.href).href }] };
    SwaggerUIBundle({ spec, dom_id: "#api", validatorUrl: null, defaultModelsExpandDepth: 0 });
  });
