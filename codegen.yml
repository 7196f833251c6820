# `npm run codegen`: typed documents for the web app, from the committed schema. See docs/clients.md.
schema: schema.graphql
documents: web/**/*.graphql
generates:
  web/generated/graphql.ts:
    plugins:
      - typescript-operations
      - typed-document-node
    config:
      # Each document is its text, so a client needs no GraphQL library to send it.
      documentMode: string
      useTypeImports: true
      disableDescriptions: true
      # A scalar that is missing below is an error, never `any`.
      strictScalars: true
      scalars:
        Base64: string
        BigInt: string
        Date: string
        DateTime: string
        Decimal: string
        JSON: unknown
        Time: string
        UUID: string
